//! The held events of the whole portfolio, by their reason.

use std::collections::BTreeMap;

use super::findings::HeldRow;
use crate::base::calendar::Date;
use crate::cover::{Context, History, Life, Method};
use crate::tariff::Rules;

/// A missing tariff can hold millions of events, which would not fit into memory.
const MOST_ROWS: usize = 10_000;

#[derive(Default)]
pub struct HeldGroup {
    pub count: usize,
    /// The first of them, in the order of the persons.
    pub rows: Vec<HeldRow>,
}

#[derive(Default)]
pub struct HeldEvents {
    pub by_code: BTreeMap<&'static str, HeldGroup>,
}

impl HeldEvents {
    /// Also those that take effect after today.
    pub fn add(&mut self, history: &History, today: Date, rules: &Rules, method: Method) {
        let life = Life::through_all(history, today, &mut Context::silent(rules, method));
        for row in HeldRow::all_of(&history.person, &life) {
            let group = self.by_code.entry(row.code).or_default();
            group.count += 1;
            group.rows.push(row);
        }
    }

    /// Adds those of later persons.
    pub fn merge(&mut self, other: Self) {
        for (code, more) in other.by_code {
            let group = self.by_code.entry(code).or_default();
            group.count += more.count;
            group.rows.extend(more.rows);
            group.rows.truncate(MOST_ROWS);
        }
    }
}
