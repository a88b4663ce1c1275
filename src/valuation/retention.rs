//! Whether later figures still depend on a person.

use crate::base::calendar::{Year, year_end};
use crate::cover::{Change, Context, Event, History, Life, Method};
use crate::tariff::Rules;

#[derive(Debug, PartialEq)]
pub enum Retention {
    /// All covers ended before the year's last day.
    Over,
    /// None is valued on that day or begins later, but held events keep out one that has no exit.
    InDoubt,
    /// A cover is in force on that day or later, or none has ever begun.
    Needed,
}

impl Retention {
    pub fn of(history: &History, through: Year, rules: &Rules, method: Method) -> Self {
        let day = year_end(through);
        let begins = |event: &&Event| event.change.entry().is_some() || event.change == Change::Reinstatement;
        let last_start = history.standing_events().filter(begins).last();
        if last_start.is_none_or(|event| event.effective > day) {
            return Self::Needed;
        }
        let cx = &mut Context::silent(rules, method);
        let mut life = Life::on(history, day, cx);
        if life.covers().next().is_some() {
            return Self::Needed;
        }
        let is_left_out_then = !life.left_out(day).is_empty();
        // A later event of a cover whose entry is still to come.
        let last_day = history.events().last().map_or(day, |last| last.effective.max(day));
        life.run_to(last_day, cx);
        if is_left_out_then || !life.left_out(last_day).is_empty() { Self::InDoubt } else { Self::Over }
    }
}

/// A cover whose entry is held or reversed has not.
pub fn has_ever_counted(history: &History, rules: &Rules, method: Method) -> bool {
    let Some(last) = history.events().last() else { return false };
    Life::on(history, last.effective, &mut Context::silent(rules, method)).has_had_cover()
}
