//! How a made-up person's covers begin.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::person::Person;
use super::running::{BESIDE_BEIHILFE, Offer, Running, Sequel, is_extra, is_ordinary_full};
use crate::base::calendar::Date;
use crate::cover::{EventType, Field, StandbyKind, Value};
use crate::tariff::{FIRST_PORTABLE_YEAR, Line, Role, Tariff};

#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    NewBusiness,
    /// With an opening balance from the administration system, in the first year.
    Migration,
    /// With an opening balance in one of the last years, as part of a small portfolio that was taken over.
    Takeover,
}

impl<'a> Person<'a> {
    pub fn start(&mut self, day: Date, arrival: Arrival) {
        let offers = self.choose_tariffs(day, arrival);
        let in_group = self.chance(0.06);
        for offer in offers {
            let cover = self.open_cover(offer, day, arrival);
            self.choose_units(cover);
            self.set_add_ons(day, in_group);
            match arrival {
                Arrival::Migration | Arrival::Takeover => self.migrate(cover, offer.basis, day, arrival),
                Arrival::NewBusiness if offer.tariff.line == Line::Full => self.enter_full_cover(cover, day),
                Arrival::NewBusiness => {}
            }
        }
    }

    /// Mostly full cover, at times with companions; otherwise a supplement, or whatever is on offer.
    fn choose_tariffs(&mut self, day: Date, arrival: Arrival) -> Vec<Offer<'a>> {
        let role = self.choose_role(arrival);
        let mut offers = Vec::new();
        if self.chance(0.6) {
            offers.extend(self.pick(day, |tariff| tariff.line == Line::Full && tariff.role == role));
        }
        let has_full_cover = !offers.is_empty();
        if has_full_cover && self.chance(0.35) {
            offers.extend(self.pick(day, |tariff| matches!(tariff.line, Line::CareCompulsory | Line::DailySickness)));
        }
        if !has_full_cover || self.chance(0.12) {
            offers.extend(self.pick(day, is_extra));
        }
        if offers.is_empty() {
            offers.extend(self.pick(day, |tariff| tariff.role != Some(Role::Standard)));
        }
        offers
    }

    fn choose_role(&mut self, arrival: Arrival) -> Option<Role> {
        let per_thousand = self.rng.u32(..1000);
        match (arrival, per_thousand) {
            (Arrival::Takeover, 0..80) | (_, 0..10) => Some(Role::Basic),
            (Arrival::Takeover, 80..140) | (_, 10..12) => Some(Role::Standard),
            _ => None,
        }
    }

    /// Adds a cover and begins its first event. Returns the cover's place.
    pub fn open_cover(&mut self, offer: Offer<'a>, day: Date, arrival: Arrival) -> usize {
        let cover = self.covers.len();
        self.opened_covers += 1;
        self.covers.push(Running {
            id: self.opened_covers.to_string(),
            tariff: offer.tariff,
            units: Decimal::ONE,
            priced_on: offer.basis.spec.valid_from,
            since: day.year(),
            pending: None,
        });
        let event_type = if arrival == Arrival::NewBusiness { EventType::Entry } else { EventType::OpeningBalance };
        self.begin_event(cover, event_type, day);
        self.set(Field::BirthDate, self.birth);
        self.set(Field::Sex, Value::word(self.sex));
        self.set(Field::Tariff, offer.tariff.code.as_str());
        cover
    }

    /// The event states the units only where they are not one.
    pub fn choose_units(&mut self, cover: usize) {
        let tariff = self.covers[cover].tariff;
        if is_sold_in_units(tariff) {
            let units = self.rng.i64(2..=10);
            self.set_units(cover, Decimal::from(units));
        } else if tariff.line == Line::Full && self.chance(0.3) {
            self.set(Field::Beihilfe, true);
            self.set_units(cover, BESIDE_BEIHILFE);
        }
    }

    fn set_add_ons(&mut self, day: Date, in_group: bool) {
        if self.chance(0.1) {
            let loading = self.percent(5..=40);
            self.set(Field::RiskLoading, loading);
        }
        if self.chance(0.02) {
            let discount = self.percent(2..=8);
            self.set(Field::ExclusionDiscount, discount);
        }
        if in_group {
            let discount = self.percent(3..=5);
            self.set(Field::Group, true);
            self.set(Field::GroupDiscount, discount);
        }
        if day == self.birth {
            self.set(Field::Newborn, true);
        }
    }

    /// Some entrants come from another insurer, and a few stand by for another tariff.
    fn enter_full_cover(&mut self, cover: usize, day: Date) {
        let may_bring_transfer_value = day.year() > FIRST_PORTABLE_YEAR && self.age(day.year()) > 30;
        if self.covers[cover].tariff.role == Some(Role::Standard) {
            self.set(Field::FamilyMember, true);
        } else if may_bring_transfer_value && self.chance(0.08) {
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
        let wanted = |tariff: &Tariff| is_ordinary_full(tariff) && tariff.index != own.index;
        let Some(target) = self.pick(day, wanted).filter(|_| self.offers_standby(cover, day)) else { return };
        self.begin_event(cover, EventType::StandbyStart, day);
        self.set(Field::Kind, Value::word(StandbyKind::Partial));
        self.set(Field::Tariff, target.tariff.code.as_str());
        self.covers[cover].tariff = target.tariff;
        self.plan(cover, Sequel::StandbyEnd, day.year() + 1..=day.year() + 5);
    }
}

pub fn is_sold_in_units(tariff: &Tariff) -> bool {
    tariff.form_column.is_daily_allowance() && tariff.line != Line::CareSubsidised
}
