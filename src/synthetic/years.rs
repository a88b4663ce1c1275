//! A year in a made-up person's life: adjustments, the end of standbys, and exits.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::person::Person;
use crate::base::calendar::{Age, Date, Year, day_before, first_of, new_year, year_end};
use crate::cover::{EventType, ExitReason, Field, Value};

const OLDEST_AGE: Age = 108;
/// Actual over calculated lapses.
const LAPSE_FACTOR: f64 = 0.7;
/// Each entry is equally likely.
const REASONS_TO_LEAVE: [ExitReason; 7] = [
    ExitReason::Lapse,
    ExitReason::Lapse,
    ExitReason::Lapse,
    ExitReason::Lapse,
    ExitReason::Transfer,
    ExitReason::Insurer,
    ExitReason::Other,
];

/// The probabilities of one year.
struct Decrements {
    death: f64,
    lapse: f64,
}

const WITHOUT_TABLE: Decrements = Decrements { death: 0.002, lapse: 0.04 };

impl Person<'_> {
    pub fn live(&mut self, year: Year) {
        let day = first_of(year, self.rng.u32(2..=12));
        let last_day = if self.rng.bool() { year_end(year) } else { day_before(day) };
        let exit_reason = self.exit_reason(year);
        for cover in 0..self.covers.len() {
            self.adjust(cover, year);
            match exit_reason {
                Some(reason) => self.leave(cover, reason, last_day),
                None => self.stay(cover, year, day),
            }
        }
        if exit_reason.is_some() {
            self.covers.clear();
        } else {
            self.covers.retain(|cover| !cover.id.is_empty());
        }
    }

    fn exit_reason(&mut self, year: Year) -> Option<ExitReason> {
        let decrements = self.decrements(year).unwrap_or(WITHOUT_TABLE);
        if self.chance(decrements.death) || self.age(year) > OLDEST_AGE {
            return Some(ExitReason::Death);
        }
        if self.chance(decrements.lapse * LAPSE_FACTOR) {
            return Some(REASONS_TO_LEAVE[self.rng.usize(..REASONS_TO_LEAVE.len())]);
        }
        None
    }

    /// From the table of the first cover's tariff, if it has one.
    fn decrements(&self, year: Year) -> Option<Decrements> {
        let basis = self.covers.first()?.tariff.basis_on(new_year(year), Some(self.sex))?;
        let row = basis.spec.table.as_ref()?.row(self.age(year));
        Some(Decrements { death: row.mortality.to_f64()?, lapse: row.lapse.to_f64()? })
    }

    /// Moves nearly every cover to a new basis, and limits the increase for some older persons.
    fn adjust(&mut self, cover: usize, year: Year) {
        let Some(basis) = self.covers[cover].tariff.basis_on(year_end(year), Some(self.sex)) else { return };
        let valid_from = basis.spec.valid_from;
        if valid_from > self.covers[cover].priced_on && self.chance(0.995) {
            self.covers[cover].priced_on = valid_from;
            self.begin_event(cover, EventType::PremiumAdjustment, valid_from.max(new_year(year)));
            if self.age(year) > 55 {
                self.set_limits();
            }
        }
    }

    fn set_limits(&mut self) {
        if self.chance(0.3) {
            let euros = 10 * self.rng.i32(5..=12);
            self.set(Field::MaxIncrease, Decimal::from(euros));
        }
        if self.chance(0.1) {
            let rate = self.percent(15..=25);
            self.set(Field::MaxIncreaseRate, rate);
        }
    }

    fn leave(&mut self, cover: usize, reason: ExitReason, last_day: Date) {
        self.begin_event(cover, EventType::Exit, last_day);
        self.set(Field::Reason, Value::word(reason));
    }

    fn stay(&mut self, cover: usize, year: Year, day: Date) {
        match self.covers[cover].standby_until {
            None => self.change_something(cover, day),
            Some(until) if until > year => {}
            Some(_) => {
                self.begin_event(cover, EventType::StandbyEnd, day);
                self.covers[cover].standby_until = None;
            }
        }
    }
}
