//! What a made-up opening balance says of the cover's years in another system.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::care::FIRST_YEAR_OF_CARE;
use super::entry::Arrival;
use super::person::Person;
use super::reductions::FIRST_YEAR_OF_RETURNS;
use super::running::{BESIDE_BEIHILFE, Former, MAIN, Pending, Sequel, is_ordinary_full};
use super::stated::Stated;
use crate::base::calendar::{Date, first_of, new_year};
use crate::base::money::Cents;
use crate::cover::{Field, surcharge};
use crate::tariff::{Basis, FIRST_PORTABLE_YEAR, Line, Role, Terms};

impl<'a> Person<'a> {
    /// Completes an opening balance.
    pub fn migrate(&mut self, cover: usize, basis: &'a Basis, day: Date, arrival: Arrival) {
        let entry_date = self.state_entry(cover, basis, day);
        self.covers[cover].since = entry_date.year();
        if arrival == Arrival::Takeover && entry_date.year() < day.year() {
            self.state_reduction(cover, day);
        }
        let terms = Terms::new(basis, self.covers[cover].units);
        let premium = self.state_premium(terms, entry_date, day);
        let stated = Stated { day, age: self.age(day.year()), terms, entry_date, premium };

        self.state_credit_fund(cover, &stated);
        if self.covers[cover].is_full() {
            let surcharge_fund = self.state_surcharge(&stated);
            self.state_portability(cover, &stated, surcharge_fund);
            self.state_origin(cover, &stated);
        }
        if self.covers[cover].tariff.line == Line::CareCompulsory {
            self.state_care(entry_date);
        }
        if self.covers[cover].tariff.role == Some(Role::Standard) {
            self.maybe_state_joint_income(day);
        }
        self.state_standby_or_rights(cover, &stated);
    }

    /// A few persons had an earlier cover, which has ended.
    fn state_entry(&mut self, cover: usize, basis: &Basis, day: Date) -> Date {
        let age = self.age(day.year());
        let youngest_entry_age = basis.adult_age().unwrap_or(0).min(age);
        let mut entry_age = self.rng.i32(age - 30..=age).max(youngest_entry_age);
        if self.covers[cover].tariff.line == Line::CareCompulsory {
            // It began with the full cover, or else with the law.
            entry_age = self.age(self.covers[MAIN].since.max(FIRST_YEAR_OF_CARE)).max(youngest_entry_age).min(age);
        }
        let entry_date = new_year(self.birth.year() + entry_age).max(self.birth);
        self.set(Field::EntryDate, entry_date);
        if basis.at(entry_age).saves && entry_age > youngest_entry_age && self.chance(0.05) {
            let first_entry_age = self.rng.i32(youngest_entry_age..entry_age);
            self.set(Field::FirstEntryAge, Decimal::from(first_entry_age));
        }
        entry_date
    }

    /// It lies between the premiums of new business at the entry age and at today's.
    fn state_premium(&mut self, terms: Terms<'_>, entry_date: Date, day: Date) -> Cents {
        let at_entry_age = terms.new_monthly(self.age(entry_date.year()));
        let at_present_age = terms.new_monthly(self.age(day.year()));
        let premium = at_entry_age + (at_present_age - at_entry_age).scaled_by(self.percent(0..=45));
        self.set(Field::MonthlyPremium, premium.euros());
        premium
    }

    /// Where the cover awaits a restoration, a part of the fund is what its reduction has moved there.
    fn state_credit_fund(&mut self, cover: usize, stated: &Stated) {
        let running = &self.covers[cover];
        let is_reduced = running.pending.is_some();
        let gets_credit =
            running.tariff.line.gets_direct_credit() && stated.terms.at(self.age(stated.day.year())).saves;
        if !gets_credit || !(is_reduced || self.chance(0.4)) {
            return;
        }
        let years = Decimal::from(stated.day.year() - stated.entry_date.year());
        let fund = stated.premium.scaled_by(self.percent(0..=30) * years);
        self.set(Field::CreditFund, fund.euros());
        if is_reduced {
            let moved = fund.scaled_by(self.percent(30..=90));
            self.set(Field::ReducedAmount, moved.euros());
        }
    }

    /// Returns the surcharge fund.
    fn state_surcharge(&mut self, stated: &Stated) -> Cents {
        if self.chance(0.3) {
            self.set(Field::Surcharge, false);
            return Cents::ZERO;
        }
        let year = stated.day.year();
        if stated.entry_date.year() < surcharge::FIRST_YEAR && year < surcharge::FIRST_FULL_YEAR {
            self.set(Field::PhasedSurcharge, true);
        }
        let first_paid = stated.entry_date.year().max(surcharge::FIRST_FULL_YEAR);
        let last_paid = year.min(self.birth.year() + surcharge::LAST_AGE);
        // A year's surcharges are about one of today's monthly premiums.
        let fund = stated.premium.times((last_paid + 1 - first_paid).max(0));
        if !fund.is_zero() {
            self.set(Field::SurchargeFund, fund.euros());
        }
        fund
    }

    /// Older cover can only have come into a portable tariff by a change.
    fn state_portability(&mut self, cover: usize, stated: &Stated, surcharge_fund: Cents) {
        let running = &self.covers[cover];
        let year = stated.day.year();
        if !running.is_old_full_cover() || !running.tariff.is_portable() || year < FIRST_PORTABLE_YEAR {
            return;
        }
        let opened = running.tariff.bases.first().map_or(stated.day, |basis| basis.spec.valid_from);
        let changed = match running.pending {
            Some(_) => day_of_reduction(stated.day),
            None => new_year(self.rng.i32(opened.year().max(FIRST_PORTABLE_YEAR)..=year)),
        };
        self.set(Field::PortableSince, changed.max(opened));

        let locked = stated.reserve().scaled_by(self.percent(30..=70));
        let portable_fund = surcharge_fund.scaled_by(self.percent(10..=50));
        self.set(Field::LockedReserve, locked.euros());
        self.set(Field::PortableFund, portable_fund.euros());
        self.consider_transfer(year, 0.15);
    }

    /// Some systems know what a transfer value needs of a newer cover: its Zillmer amount and its basic tariff's reserve.
    fn state_origin(&mut self, cover: usize, stated: &Stated) {
        let running = &self.covers[cover];
        let is_plain = is_ordinary_full(running.tariff) && !running.is_old_full_cover() && running.pending.is_none();
        if !is_plain || !self.saves(cover, stated.day) || self.rng.bool() {
            return;
        }
        let entry_age = self.age(stated.entry_date.year());
        let zillmer_amount = Cents::of(stated.terms.zillmer_amount(entry_age)).scaled_by(self.percent(60..=100));
        let basic_reserve = stated.reserve().scaled_by(self.percent(70..=120));
        self.set(Field::EntryAge, Decimal::from(entry_age));
        self.set(Field::ZillmerAmount, zillmer_amount.euros());
        self.set(Field::BasicTariffReserve, basic_reserve.euros());
        self.covers[cover].keeps_share = true;
        self.consider_transfer(stated.day.year(), 0.15);
    }

    /// A change of this year that the person had to make, and will undo.
    fn state_reduction(&mut self, cover: usize, day: Date) {
        let running = &self.covers[cover];
        let own = running.tariff;
        if own.role == Some(Role::Basic) && day.year() >= FIRST_YEAR_OF_RETURNS {
            self.state_past_need(cover, day);
        } else if is_ordinary_full(own) && running.units == BESIDE_BEIHILFE && self.chance(0.15) {
            let former = Former { tariff: own, units: Decimal::ONE };
            self.state_former(former, day);
            self.plan(cover, Sequel::Restoration(former), day.year() + 1..=day.year() + 3);
        }
    }

    /// The need has ended in December, and the return follows in February.
    fn state_past_need(&mut self, cover: usize, day: Date) {
        let Some(offer) = self.pick(day, is_ordinary_full).filter(|_| self.chance(0.4)) else { return };
        let former = Former { tariff: offer.tariff, units: self.covers[cover].units };
        self.state_former(former, day);
        self.set(Field::NeedEnded, first_of(day.year(), 12));
        let sequel = Sequel::Restoration(former);
        self.covers[cover].pending = Some(Pending { day: first_of(day.year() + 1, 2), sequel });
    }

    fn state_former(&mut self, former: Former, day: Date) {
        self.set(Field::ReducedOn, day_of_reduction(day));
        self.set(Field::ReducedFrom, former.tariff.code.as_str());
        self.set(Field::ReducedUnits, former.units);
    }
}

fn day_of_reduction(migration_day: Date) -> Date {
    first_of(migration_day.year(), 4)
}
