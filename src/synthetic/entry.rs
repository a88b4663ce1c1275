//! How a made-up person's covers begin.

use std::ops::RangeInclusive;

use chrono::Datelike;
use rust_decimal::{Decimal, dec};

use super::person::Person;
use super::running::{BESIDE_BEIHILFE, MAIN, Offer, Running, Sequel, is_extra, is_ordinary, is_ordinary_full};
use crate::base::calendar::{Age, Date};
use crate::cover::{EventType, Field, StandbyKind, Value};
use crate::tariff::{FIRST_PORTABLE_YEAR, Line, Role, Tariff};

/// At which entrants may be apprentices or students.
const TRAINING_AGES: RangeInclusive<Age> = 18..=30;
pub const YEARLY_PAYMENT_DISCOUNT: Decimal = dec!(0.03);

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
            self.set_add_ons(offer.tariff, day, in_group);
            match arrival {
                Arrival::Migration | Arrival::Takeover => self.migrate(cover, offer.basis, day, arrival),
                Arrival::NewBusiness if offer.tariff.line == Line::Full => self.enter_full_cover(cover, day),
                Arrival::NewBusiness if offer.tariff.line == Line::CareCompulsory => self.enter_care(day),
                Arrival::NewBusiness => {}
            }
        }
        if !self.covers.is_empty() && self.chance(0.08) {
            self.add_relief(MAIN, day, arrival);
        }
    }

    /// Mostly full cover, at times with companions; otherwise a supplement, or whatever is on offer.
    fn choose_tariffs(&mut self, day: Date, arrival: Arrival) -> Vec<Offer<'a>> {
        let mut offers = Vec::new();
        if self.chance(0.6) {
            offers.extend(self.choose_full_cover(day, arrival));
        }
        let has_full_cover = !offers.is_empty();
        if has_full_cover {
            offers.extend(self.choose_care(day));
        }
        if has_full_cover && !self.has_beihilfe && self.chance(0.25) {
            offers.extend(self.pick(day, |tariff| tariff.line == Line::DailySickness && is_ordinary(tariff)));
        }
        if !has_full_cover || self.chance(0.12) {
            offers.extend(self.pick(day, is_extra));
        }
        if offers.is_empty() {
            offers.extend(self.pick(day, |tariff| is_ordinary(tariff) || tariff.role == Some(Role::Basic)));
        }
        offers
    }

    fn choose_full_cover(&mut self, day: Date, arrival: Arrival) -> Option<Offer<'a>> {
        if let Some(role) = self.choose_role(arrival) {
            return self.pick(day, |tariff| tariff.line == Line::Full && tariff.role == Some(role));
        }
        let may_train = arrival == Arrival::NewBusiness && TRAINING_AGES.contains(&self.age(day.year()));
        if may_train
            && self.chance(0.3)
            && let Some(training) = self.pick(day, |tariff| tariff.line == Line::Full && tariff.is_training())
        {
            return Some(training);
        }
        self.pick(day, is_ordinary_full)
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
        let id = self.begin_first_event(offer, day, arrival);
        let gets_options = arrival == Arrival::NewBusiness && offer.basis.at(self.age(day.year())).saves;
        self.covers.push(Running {
            id,
            tariff: offer.tariff,
            units: Decimal::ONE,
            priced_on: offer.basis.spec.valid_from,
            since: day.year(),
            pending: None,
            options_since: gets_options.then_some(day),
            keeps_share: false,
            attached: Vec::new(),
        });
        self.covers.len() - 1
    }

    /// Returns the new cover's id.
    pub fn begin_first_event(&mut self, offer: Offer<'a>, day: Date, arrival: Arrival) -> String {
        self.opened_covers += 1;
        let id = self.opened_covers.to_string();
        let event_type = if arrival == Arrival::NewBusiness { EventType::Entry } else { EventType::OpeningBalance };
        self.begin_event_of(&id, event_type, day);
        self.set(Field::BirthDate, self.birth);
        self.set(Field::Sex, Value::word(self.sex));
        self.set(Field::Tariff, offer.tariff.code.as_str());
        if self.pays_yearly {
            self.set(Field::PaymentDiscount, YEARLY_PAYMENT_DISCOUNT);
        }
        id
    }

    /// The event states the units only where they are not one.
    pub fn choose_units(&mut self, cover: usize) {
        let tariff = self.covers[cover].tariff;
        if is_sold_in_units(tariff) {
            let units = self.rng.i64(2..=10);
            self.set_units(cover, Decimal::from(units));
        } else if tariff.line == Line::Full && self.has_beihilfe {
            self.set(Field::Beihilfe, true);
            self.set_units(cover, BESIDE_BEIHILFE);
        } else if tariff.line == Line::CareCompulsory && self.has_beihilfe {
            self.set(Field::Beihilfe, true);
        }
    }

    fn set_add_ons(&mut self, tariff: &Tariff, day: Date, in_group: bool) {
        if self.chance(0.1) {
            let loading = self.percent(5..=40);
            self.set(Field::RiskLoading, loading);
        } else if tariff.line == Line::Full && self.chance(0.04) {
            let loading = self.euros(10..=90);
            self.set(Field::FixedRiskLoading, loading);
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
        } else if may_bring_transfer_value && self.saves(cover, day) && self.chance(0.08) {
            let transfer_value = self.euros(500..=9_000);
            let surcharge_fund = self.euros(100..=2_000);
            self.set(Field::TransferValue, transfer_value);
            self.set(Field::SurchargeFund, surcharge_fund);
        } else if self.chance(0.015) {
            self.start_partial_standby(cover, day);
        }
    }

    fn start_partial_standby(&mut self, cover: usize, day: Date) {
        let Some(target) = self.partial_target(cover, day) else { return };
        self.begin_event(cover, EventType::StandbyStart, day);
        self.set(Field::Kind, Value::word(StandbyKind::Partial));
        self.set(Field::Tariff, target.tariff.code.as_str());
        self.await_target(cover, target, day);
    }

    /// Another full cover, if both have a price for standing by.
    pub fn partial_target(&mut self, cover: usize, day: Date) -> Option<Offer<'a>> {
        let own = self.covers[cover].tariff;
        if !is_ordinary_full(own) || !self.offers_standby(cover, day) {
            return None;
        }
        let target = self.pick(day, |tariff| is_ordinary_full(tariff) && tariff.index != own.index)?;
        target.basis.spec.standby.is_some().then_some(target)
    }

    pub fn await_target(&mut self, cover: usize, target: Offer<'a>, day: Date) {
        self.covers[cover].tariff = target.tariff;
        self.covers[cover].options_since = None;
        self.plan(cover, Sequel::StandbyEnd, day.year() + 1..=day.year() + 5);
    }
}

pub fn is_sold_in_units(tariff: &Tariff) -> bool {
    tariff.form_column.is_daily_allowance() && tariff.line != Line::CareSubsidised
}
