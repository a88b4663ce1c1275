//! How a made-up person's covers begin.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::person::{Offer, Person, Running};
use crate::base::calendar::{Date, new_year};
use crate::cover::{EventType, Field, StandbyKind, Value};
use crate::tariff::{Line, Role, Tariff, Terms};

#[derive(Clone, Copy)]
pub enum Arrival {
    NewBusiness,
    /// With an opening balance from the administration system.
    Migration,
}

impl<'a> Person<'a> {
    pub fn start(&mut self, day: Date, arrival: Arrival) {
        let offers = self.choose_tariffs(day);
        let in_group = self.chance(0.06);
        for offer in offers {
            let cover = self.open_cover(offer, day, arrival);
            let units = self.choose_units(offer.tariff);
            self.set_add_ons(offer.tariff, day, in_group);
            match arrival {
                Arrival::Migration => self.migrate(offer.tariff, Terms::new(offer.basis, units), day),
                Arrival::NewBusiness if offer.tariff.line == Line::Full => self.enter_full_cover(cover, day),
                Arrival::NewBusiness => {}
            }
        }
    }

    /// Mostly full cover, at times with companions; otherwise a supplement, or whatever is on offer.
    fn choose_tariffs(&mut self, day: Date) -> Vec<Offer<'a>> {
        let role = self.chance(0.01).then_some(Role::Basic);
        let mut offers = Vec::new();
        if self.chance(0.6) {
            offers.extend(self.pick(day, |tariff| tariff.line == Line::Full && tariff.role == role));
        }
        let has_full_cover = !offers.is_empty();
        if has_full_cover && self.chance(0.35) {
            offers.extend(self.pick(day, |tariff| matches!(tariff.line, Line::CareCompulsory | Line::DailySickness)));
        }
        if !has_full_cover || self.chance(0.12) {
            offers.extend(self.pick(day, |tariff| !matches!(tariff.line, Line::Full | Line::CareCompulsory)));
        }
        if offers.is_empty() {
            offers.extend(self.pick(day, |tariff| tariff.role != Some(Role::Standard)));
        }
        offers
    }

    /// Adds a cover and begins its first event. Returns the cover's place.
    fn open_cover(&mut self, offer: Offer<'a>, day: Date, arrival: Arrival) -> usize {
        let cover = self.covers.len();
        self.covers.push(Running {
            id: (cover + 1).to_string(),
            tariff: offer.tariff,
            priced_on: offer.basis.spec.valid_from,
            since: day.year(),
            standby_until: None,
        });
        let event_type = match arrival {
            Arrival::NewBusiness => EventType::Entry,
            Arrival::Migration => EventType::OpeningBalance,
        };
        self.begin_event(cover, event_type, day);
        self.set(Field::BirthDate, self.birth);
        self.set(Field::Sex, Value::word(self.sex));
        self.set(Field::Tariff, offer.tariff.code.as_str());
        cover
    }

    /// The event states the units only where there are several.
    fn choose_units(&mut self, tariff: &Tariff) -> Decimal {
        let sold_in_units = tariff.form_column.is_daily_allowance() && tariff.line != Line::CareSubsidised;
        let units = if sold_in_units { Decimal::from(self.rng.i64(2..=10)) } else { Decimal::ONE };
        if self.surely_if(sold_in_units) {
            self.set(Field::Units, units);
        }
        units
    }

    fn set_add_ons(&mut self, tariff: &Tariff, day: Date, in_group: bool) {
        if self.chance(0.1) {
            let loading = self.percent(5..=40);
            self.set(Field::RiskLoading, loading);
        }
        if self.chance(0.02) {
            let discount = self.percent(2..=8);
            self.set(Field::ExclusionDiscount, discount);
        }
        if self.surely_if(in_group) {
            self.set(Field::Group, true);
        }
        if self.surely_if(in_group) {
            let discount = self.percent(3..=5);
            self.set(Field::GroupDiscount, discount);
        }
        if self.surely_if(day == self.birth) {
            self.set(Field::Newborn, true);
        }
        if self.chance_if(tariff.line == Line::Full, 0.3) {
            self.set(Field::Beihilfe, true);
        }
    }

    /// Completes an opening balance. Its premium lies between those of new business at the entry age and at today's.
    fn migrate(&mut self, tariff: &Tariff, terms: Terms<'_>, day: Date) {
        let age = self.age(day.year());
        let youngest_entry_age = terms.basis.adult_age().unwrap_or(0).min(age);
        let entry_age = self.rng.i32(age - 30..=age).max(youngest_entry_age);
        let entry_date = new_year(self.birth.year() + entry_age).max(self.birth);
        self.set(Field::EntryDate, entry_date);

        let at_entry_age = terms.new_monthly(entry_age);
        let at_present_age = terms.new_monthly(age);
        let premium = at_entry_age + (at_present_age - at_entry_age).scaled_by(self.percent(0..=45));
        self.set(Field::MonthlyPremium, premium.euros());

        if self.chance(0.3) {
            self.set(Field::Surcharge, false);
        }
        let gets_credit = tariff.line.gets_direct_credit() && terms.at(age).saves;
        if self.chance_if(gets_credit, 0.4) {
            let yearly_share = self.percent(0..=30);
            let fund = premium.scaled_by(yearly_share * Decimal::from(age - entry_age));
            self.set(Field::CreditFund, fund.euros());
        }
    }

    /// Some entrants come from another insurer, and a few stand by for another tariff.
    fn enter_full_cover(&mut self, cover: usize, day: Date) {
        let may_bring_transfer_value = day.year() > 2009 && self.age(day.year()) > 30;
        if may_bring_transfer_value && self.chance(0.08) {
            let transfer_value = self.euros(500..=9_000);
            let surcharge_fund = self.euros(100..=2_000);
            self.set(Field::TransferValue, transfer_value);
            self.set(Field::SurchargeFund, surcharge_fund);
        } else if self.chance(0.015) {
            self.start_partial_standby(cover, day);
        }
    }

    fn start_partial_standby(&mut self, cover: usize, day: Date) {
        let own = self.covers[cover].tariff;
        let wanted = |tariff: &Tariff| tariff.line == Line::Full && tariff.role.is_none() && tariff.index != own.index;
        let Some(target) = self.pick(day, wanted) else { return };
        self.begin_event(cover, EventType::StandbyStart, day);
        self.set(Field::Kind, Value::word(StandbyKind::Partial));
        self.set(Field::Tariff, target.tariff.code.as_str());
        self.covers[cover].standby_until = Some(day.year() + self.rng.i32(1..=5));
        self.covers[cover].tariff = target.tariff;
    }
}
