//! All that any valuation within one year needs of a person. The nightly view stores these.

use chrono::Datelike;

use super::Positions;
use crate::base::calendar::{Year, new_year, year_end};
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
        let mut next_day = Some(new_year(year));
        while let Some(day) = next_day
            && day <= year_end(year)
        {
            life.run_to(day, cx);
            if life.misses_its_past() {
                return None;
            }
            let positions = Positions::of(&life, day, cx);
            if timeline.is_changed_by(&positions) {
                timeline.stretches.push(Stretch { first_day: day.ordinal(), positions });
            }
            next_day = life.next_change(day, rules);
        }
        Some(timeline)
    }

    fn is_changed_by(&self, positions: &Positions) -> bool {
        match self.stretches.last() {
            Some(last) => last.positions != *positions,
            None => positions.held > 0 || !positions.covers.is_empty(),
        }
    }
}
