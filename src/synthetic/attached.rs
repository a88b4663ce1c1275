//! The covers that a made-up person attaches to another: a relief, a layer, or an allowance within the cap.

use std::ops::RangeInclusive;

use chrono::Datelike;
use rust_decimal::Decimal;

use super::entry::Arrival;
use super::person::Person;
use super::running::{Attached, Offer, is_ordinary_full};
use crate::base::calendar::{Age, Date, new_year};
use crate::cover::Field;
use crate::tariff::{Line, Role, Terms};

/// At which people buy a relief or a higher daily allowance.
const BUYING_AGES: RangeInclusive<Age> = 25..=55;

impl<'a> Person<'a> {
    /// Of 50 to 300 euros a month. A migrated one began some years ago.
    pub fn add_relief(&mut self, main: usize, day: Date, arrival: Arrival) {
        let running = &self.covers[main];
        let since = if arrival == Arrival::NewBusiness { day.year() } else { running.since.midpoint(day.year()) };
        let may_buy = is_ordinary_full(running.tariff) && running.attached.is_empty() && running.pending.is_none();
        if !may_buy || !BUYING_AGES.contains(&self.age(since)) {
            return;
        }
        let Some(offer) = self.pick(day, |tariff| tariff.role == Some(Role::Relief)) else { return };
        let units = Decimal::from(50 * self.rng.i32(1..=6));
        let relief = self.attach(main, offer, units, day, arrival);
        self.covers[main].attached.push(relief);
        if arrival != Arrival::NewBusiness {
            self.set(Field::EntryDate, new_year(since));
            self.set(Field::MonthlyPremium, Terms::new(offer.basis, units).new_monthly(self.age(since)).euros());
        }
    }

    /// A higher income raises a daily sickness allowance. The layer follows its main cover by itself from then on.
    pub fn add_layer(&mut self, main: usize, day: Date) {
        let tariff = self.covers[main].tariff;
        if tariff.line != Line::DailySickness || !BUYING_AGES.contains(&self.age(day.year())) {
            return;
        }
        let Some(offer) = self.offer(tariff, day) else { return };
        let units = Decimal::from(self.rng.i32(1..=3));
        self.attach(main, offer, units, day, Arrival::NewBusiness);
        self.covers[main].units += units;
    }

    /// Half of those who come into the standard tariff without a daily sickness allowance take its own.
    pub fn maybe_add_allowance_within_cap(&mut self, main: usize, day: Date) {
        let has_allowance = self.covers.iter().any(|running| running.tariff.line == Line::DailySickness);
        if has_allowance || self.rng.bool() {
            return;
        }
        let Some(offer) = self.pick(day, |tariff| tariff.within_cap) else { return };
        let units = Decimal::from(self.rng.i32(3..=8));
        let allowance = self.attach(main, offer, units, day, Arrival::NewBusiness);
        self.covers[main].attached.push(allowance);
    }

    fn attach(&mut self, main: usize, offer: Offer<'a>, units: Decimal, day: Date, arrival: Arrival) -> Attached<'a> {
        let id = self.begin_first_event(offer, day, arrival);
        let main_id = self.covers[main].id.clone();
        self.set(Field::Units, units);
        self.set(Field::PartOf, main_id.as_str());
        Attached { id, tariff: offer.tariff, priced_on: offer.basis.spec.valid_from }
    }
}
