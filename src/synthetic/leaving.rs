//! When and how a made-up person leaves.

use chrono::{Datelike, Months};
use rust_decimal::prelude::ToPrimitive;

use super::entry::Arrival;
use super::person::Person;
use super::running::is_lifelong_supplement;
use crate::base::calendar::{Age, Date, Year, day_after, day_before, new_year, year_end};
use crate::cover::{EventType, ExitReason, Field, Value};
use crate::tariff::FIRST_PORTABLE_YEAR;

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
    pub fn exit_reason(&mut self, year: Year) -> Option<ExitReason> {
        let decrements = self.decrements(year).unwrap_or(WITHOUT_TABLE);
        if self.chance(decrements.death) || self.age(year) > OLDEST_AGE {
            return Some(ExitReason::Death);
        }
        if self.transfers_in == Some(year) {
            return Some(ExitReason::Transfer);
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

    /// Some who rearrange their full cover are looking around, and soon go to another insurer.
    pub fn consider_transfer(&mut self, year: Year, probability: f64) {
        if year >= FIRST_PORTABLE_YEAR && self.chance(probability) {
            self.transfers_in = Some(year + self.rng.i32(2..=4));
        }
    }

    /// All covers end before `day`, or with its year.
    pub fn leave(&mut self, reason: ExitReason, day: Date) {
        let last_day = if self.rng.bool() { year_end(day.year()) } else { day_before(day) };
        for cover in 0..self.covers.len() {
            self.exit(cover, reason, last_day);
        }
        if self.may_return(reason) && self.chance(0.04) {
            let months = self.rng.u32(1..=5);
            self.plan_return(day_after(last_day) + Months::new(months), day.year());
            return;
        }
        let full_covers = self.covers.drain(..).filter(|cover| cover.is_full());
        let full_covers: Vec<_> = full_covers.map(|cover| cover.id.into()).collect();
        self.transfers_in = None;
        if reason == ExitReason::Transfer && !full_covers.is_empty() && self.chance(0.1) {
            self.keep_remainder(Value::Names(full_covers), day_after(last_day));
        }
    }

    fn may_return(&self, reason: ExitReason) -> bool {
        let is_settled = self.covers.iter().all(|running| running.pending.is_none());
        is_settled && matches!(reason, ExitReason::Lapse | ExitReason::Insurer | ExitReason::Other)
    }

    /// A day in the next year has to wait for that year's ages.
    fn plan_return(&mut self, day: Date, year: Year) {
        if day.year() == year {
            self.reinstate(day);
        } else {
            self.returns_on = Some(day);
        }
    }

    /// All covers come back on the day's basis, without their options and layers.
    pub fn reinstate(&mut self, day: Date) {
        for cover in self.cover_ids() {
            self.begin_event_of(&cover, EventType::Reinstatement, day);
        }
        for running in &mut self.covers {
            running.priced_on = day;
            running.options_since = None;
        }
        self.returns_on = None;
    }

    pub fn exit(&mut self, cover: usize, reason: ExitReason, last_day: Date) {
        self.begin_event(cover, EventType::Exit, last_day);
        self.set(Field::Reason, Value::word(reason));
    }

    /// What the transfer value has left stays here, in a supplement.
    fn keep_remainder(&mut self, full_covers: Value, day: Date) {
        let has_saved = self.age(day.year()) > 30;
        if !has_saved || !(FIRST_PORTABLE_YEAR..=self.last_year).contains(&day.year()) {
            return;
        }
        let Some(offer) = self.pick(day, is_lifelong_supplement) else { return };
        self.open_cover(offer, day, Arrival::NewBusiness);
        self.set(Field::RemainderFrom, full_covers);
    }
}
