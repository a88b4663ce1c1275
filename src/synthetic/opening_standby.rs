//! The standby, options or discount that a made-up cover brings with its opening balance.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::person::Person;
use super::running::{MAIN, Sequel};
use super::stated::Stated;
use crate::base::calendar::{Age, new_year};
use crate::cover::{Field, StandbyKind, Value};
use crate::tariff::Terms;

/// Younger persons get no temporary discount.
const DISCOUNT_AGE: Age = 56;

impl Person<'_> {
    /// A cover that awaits a restoration has none of them.
    pub fn state_standby_or_rights(&mut self, cover: usize, stated: &Stated) {
        if self.covers[cover].pending.is_some() {
            return;
        }
        if self.join_dormancy(cover) {
            self.state_resting(StandbyKind::Dormant, stated);
            return;
        }
        let has_price = self.offers_standby(cover, stated.day);
        match self.rng.u32(..1000) {
            0..12 if has_price => self.state_standby(cover, StandbyKind::Full, stated),
            12..24 if has_price => self.state_standby(cover, StandbyKind::Risk, stated),
            24..32 if has_price => self.state_partial_standby(cover, stated),
            32..52 if cover == MAIN => self.state_emergency(stated),
            _ => {
                self.state_options(cover, stated);
                self.state_discount(cover, stated);
            }
        }
    }

    fn state_standby(&mut self, cover: usize, kind: StandbyKind, stated: &Stated) {
        self.state_resting(kind, stated);
        if kind == StandbyKind::Risk {
            let savings = stated.premium.scaled_by(self.percent(2..=10));
            self.set(Field::StandbySavings, savings.euros());
        }
        self.plan(cover, Sequel::StandbyEnd, stated.day.year() + 1..=stated.day.year() + 4);
    }

    /// Without net premiums, the reserve has fallen a little behind that of an active cover.
    fn state_resting(&mut self, kind: StandbyKind, stated: &Stated) {
        self.set(Field::Kind, Value::word(kind));
        self.set(Field::StandbySince, new_year(stated.day.year()).max(stated.entry_date));
        if kind != StandbyKind::Full {
            let carried = stated.reserve().scaled_by(self.percent(85..=98));
            self.set(Field::CarriedReserve, carried.euros());
        }
    }

    /// It began with the entry, as any partial standby does.
    fn state_partial_standby(&mut self, cover: usize, stated: &Stated) {
        let Some(target) = self.partial_target(cover, stated.day) else { return };
        let entry_age = self.age(stated.entry_date.year());
        if !target.basis.at(entry_age).saves {
            return;
        }
        let premium = Terms::new(target.basis, self.covers[cover].units).new_monthly(entry_age);
        self.set(Field::Kind, Value::word(StandbyKind::Partial));
        self.set(Field::StandbyTariff, target.tariff.code.as_str());
        self.set(Field::StandbyPremium, premium.euros());
        self.await_target(cover, target, stated.day);
    }

    fn state_emergency(&mut self, stated: &Stated) {
        let Some(emergency) = self.emergency_tariff(stated.day) else { return };
        self.state_resting(StandbyKind::Emergency, stated);
        self.set(Field::StandbyTariff, emergency.tariff.code.as_str());
        self.plan(MAIN, Sequel::Resumption, stated.day.year() + 1..=stated.day.year() + 2);
    }

    /// If the basis of the entry granted some that are still open.
    fn state_options(&mut self, cover: usize, stated: &Stated) {
        let entry_year = stated.entry_date.year();
        let Some(basis) = self.basis(cover, stated.entry_date) else { return };
        let mut choices = basis.spec.options.iter().flat_map(|options| &options.choices);
        let is_open = choices.any(|choice| entry_year + choice.after_years > stated.day.year());
        if is_open && basis.at(self.age(entry_year)).saves {
            self.set(Field::OptionsSince, stated.entry_date);
            self.covers[cover].options_since = Some(stated.entry_date);
        }
    }

    fn state_discount(&mut self, cover: usize, stated: &Stated) {
        let may_have_one = self.covers[cover].is_full() && stated.age >= DISCOUNT_AGE && self.saves(cover, stated.day);
        if may_have_one && self.chance(0.05) {
            let monthly = stated.premium.scaled_by(self.percent(2..=8));
            let last_year = stated.day.year() + self.rng.i32(1..=3);
            self.set(Field::TemporaryDiscount, monthly.euros());
            self.set(Field::DiscountUntil, Decimal::from(last_year));
        }
    }
}
