//! All that any valuation within one year needs of a person. The nightly view stores these.

use chrono::Datelike;

use super::Positions;
use crate::base::calendar::{Date, Year, new_year};
use crate::cover::{Context, Life, Method};
use crate::tariff::Rules;

/// The person from one day of the year until the next stretch begins.
#[derive(Debug)]
pub struct Stretch {
    pub first_day: u32,
    pub positions: Positions,
}

#[derive(Debug)]
pub struct Timeline {
    /// In their order. Before the first, the person has no cover and no held event.
    pub stretches: Vec<Stretch>,
}

impl Timeline {
    /// `life` is before the year. Absent if it [misses its past](Life::misses_its_past).
    pub fn of<'a>(mut life: Life<'a>, year: Year, rules: &'a Rules, method: Method) -> Option<Self> {
        let cx = &mut Context::silent(rules, method);
        let mut timeline = Self { stretches: Vec::new() };
        let mut day = new_year(year);
        loop {
            life.run_to(day, cx);
            if life.misses_its_past() {
                return None;
            }
            let Some(next_day) = life.next_change(day, rules).filter(|next_day| next_day.year() <= year) else {
                timeline.add(day, Positions::of(life, day, cx));
                return Some(timeline);
            };
            timeline.add(day, Positions::of(life.clone(), day, cx));
            day = next_day;
        }
    }

    fn add(&mut self, day: Date, positions: Positions) {
        if self.is_changed_by(&positions) {
            self.stretches.push(Stretch { first_day: day.ordinal(), positions });
        }
    }

    fn is_changed_by(&self, positions: &Positions) -> bool {
        match self.stretches.last() {
            Some(last) => last.positions != *positions,
            None => positions.held > 0 || !positions.covers.is_empty(),
        }
    }
}
