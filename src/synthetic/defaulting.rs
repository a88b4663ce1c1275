//! A made-up person stops paying. The contract lies dormant, and the person is in the emergency tariff.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::person::Person;
use super::running::{MAIN, Offer, Pending, Sequel};
use crate::base::calendar::Date;
use crate::cover::{EventType, Field, StandbyKind, Value};
use crate::tariff::{Line, Role, Tariff};

impl<'a> Person<'a> {
    /// Returns whether it has happened. Attached covers follow by themselves, and compulsory care goes on.
    pub fn default_on_premiums(&mut self, day: Date) -> bool {
        let Some(emergency) = self.emergency_tariff(day) else { return false };
        self.begin_event(MAIN, EventType::StandbyStart, day);
        self.set(Field::Kind, Value::word(StandbyKind::Emergency));
        self.set(Field::Tariff, emergency.tariff.code.as_str());
        self.plan(MAIN, Sequel::Resumption, day.year() + 1..=day.year() + 3);
        self.covers[MAIN].options_since = None;
        for cover in MAIN + 1..self.covers.len() {
            if self.join_dormancy(cover) {
                self.begin_event(cover, EventType::StandbyStart, day);
                self.set(Field::Kind, Value::word(StandbyKind::Dormant));
            }
        }
        true
    }

    /// The variant that suits the main cover. Absent if the person cannot get into it.
    pub fn emergency_tariff(&mut self, day: Date) -> Option<Offer<'a>> {
        let main = self.covers.first()?;
        if !main.is_full() || self.is_in_need || !self.saves(MAIN, day) {
            return None;
        }
        let is_partial = main.units < Decimal::ONE;
        let is_emergency = |tariff: &Tariff| tariff.role == Some(Role::Emergency);
        self.pick(day, |tariff| is_emergency(tariff) && (tariff.insured_share < Decimal::ONE) == is_partial)
            .or_else(|| self.pick(day, is_emergency))
    }

    /// Returns whether the cover is to lie dormant with the main one, until the same day.
    pub fn join_dormancy(&mut self, cover: usize) -> bool {
        let Some(Pending { day, sequel: Sequel::Resumption }) = self.covers[MAIN].pending else { return false };
        let running = &mut self.covers[cover];
        if running.tariff.line == Line::CareCompulsory || running.pending.is_some() {
            return false;
        }
        running.pending = Some(Pending { day, sequel: Sequel::Resumption });
        running.options_since = None;
        true
    }
}
