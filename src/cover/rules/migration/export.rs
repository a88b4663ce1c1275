//! A person on 31 December as events, from which another store can go on.

use rust_decimal::Decimal;

use crate::base::calendar::{Date, day_after};
use crate::base::money::{HALF, TWELVE, round};
use crate::base::names::PersonId;
use crate::cover::event::{AddOns, EventType, Field as F, Record, Remembered, StandbyKind, Value, derived_id};
use crate::cover::rules::{conversion, restoration, standard_tariff, transfer_value};
use crate::cover::state::{Cover, Person, Plan, Standby};
use crate::tariff::{Line, Pricing};

/// Of working values.
const PLACES: u32 = 12;

/// An opening balance for each cover in force, and an exit for each whose last day it is. The year is closed.
pub fn export(id: &PersonId, person: &Person) -> Vec<Record> {
    let mut records = Vec::new();
    for place in person.places().filter(|&place| person[place].in_force()) {
        let cover = &person[place];
        let mut opening = Statement::of(id, cover, "OPEN", EventType::OpeningBalance);
        opening.contract(cover);
        opening.add_ons(cover.add_ons);
        opening.plan(cover);
        opening.accounts(cover);
        opening.standby(cover);
        opening.rights(cover);
        opening.persons_past(person, cover.today);
        records.push(opening.0);
        if let Some(end) = person.end_on(place, cover.today) {
            records.push(Statement::of(id, cover, "EXIT", EventType::Exit).0.with(F::Reason, Value::word(end.reason)));
        }
    }
    records
}

/// A record that leaves out what goes without saying.
struct Statement(Record);

impl Statement {
    fn of(person: &PersonId, cover: &Cover, prefix: &str, event_type: EventType) -> Self {
        let record = Record::new()
            .with(F::Id, derived_id(prefix, cover.today, person, &cover.id).as_str())
            .with(F::Person, person.as_str())
            .with(F::Cover, cover.id.as_str())
            .with(F::Type, Value::word(event_type))
            .with(F::Effective, cover.today);
        Self(record)
    }

    fn set(&mut self, field: F, value: Option<impl Into<Value>>) {
        if let Some(value) = value {
            self.0.set(field, value);
        }
    }

    fn set_whole(&mut self, field: F, number: Option<i32>) {
        self.set(field, number.map(Decimal::from));
    }

    fn set_working(&mut self, field: F, amount: Option<Decimal>) {
        self.set(field, amount.map(|amount| round(amount, PLACES)));
    }

    fn set_unless_zero(&mut self, field: F, amount: Decimal) {
        self.set_working(field, (!amount.is_zero()).then_some(amount));
    }

    fn set_if(&mut self, field: F, holds: bool) {
        self.set(field, holds.then_some(true));
    }

    fn contract(&mut self, cover: &Cover) {
        let contract = &cover.contract;
        self.0.set(F::BirthDate, contract.birth_date);
        self.0.set(F::EntryDate, cover.origin.date);
        self.set(F::Sex, contract.sex.map(Value::word));
        self.set(F::Surcharge, (!contract.surcharge).then_some(false));
        self.set_if(F::PhasedSurcharge, contract.phased_surcharge);
        self.set_if(F::Group, contract.group);
        self.set_if(F::Beihilfe, contract.beihilfe);
        self.set_if(F::Newborn, contract.newborn);
        self.set(F::PartOf, cover.main_id().map(|main| main.as_str()));
    }

    /// They are no working values, and keep all their places.
    fn add_ons(&mut self, add_ons: AddOns) {
        let unless_zero = |share: Decimal| (!share.is_zero()).then_some(share);
        self.set(F::RiskLoading, unless_zero(add_ons.risk_loading));
        self.set(F::FixedRiskLoading, unless_zero(add_ons.fixed_risk_loading.euros()));
        self.set(F::GroupDiscount, unless_zero(add_ons.group_discount));
        self.set(F::ExclusionDiscount, unless_zero(add_ons.exclusion_discount));
        self.set(F::PaymentDiscount, unless_zero(add_ons.payment_discount));
        self.set_if(F::InNeed, add_ons.in_need);
        self.set(F::CapShare, add_ons.cap_share);
        self.set(F::CapFrom, add_ons.cap_from);
        self.set(F::FreeUntil, add_ons.free_until);
    }

    fn plan(&mut self, cover: &Cover) {
        let insured = cover.insured();
        let units = insured.terms.units();
        self.0.set(F::Tariff, insured.tariff.code.as_str());
        self.0.set(F::Basis, insured.spec().valid_from);
        self.set(F::Units, (units != Decimal::ONE).then_some(units));
        let monthly = monthly(insured, cover);
        self.set_working(F::MonthlyPremium, Some(monthly.max(Decimal::ZERO)));
        self.set_working(F::NetPremium, (monthly < Decimal::ZERO).then_some(insured.net));
        let band_age = if let Pricing::EntryAge(age) = cover.plan.terms.pricing { Some(age) } else { None };
        self.set_whole(F::EntryAge, cover.origin.age.or(band_age));
        self.set_working(F::ZillmerAmount, cover.origin.age.map(|_| cover.origin.zillmer_amount));
        self.set(F::TemporaryDiscount, cover.discount.map(|discount| discount.monthly.euros()));
        self.set_whole(F::DiscountUntil, cover.discount.map(|discount| discount.last_year));
    }

    fn accounts(&mut self, cover: &Cover) {
        let accounts = cover.accounts;
        let annuity = accounts.extra_claims * cover.plan.terms.basis.mean_annuity(cover.age());
        self.set_unless_zero(F::SurchargeFund, accounts.surcharge_fund.balance);
        self.set_unless_zero(F::CreditFund, accounts.credit_fund);
        self.set_unless_zero(F::DeteriorationReserve, annuity);
        self.set_unless_zero(F::StandbySavings, accounts.standby_savings.balance);
    }

    fn standby(&mut self, cover: &Cover) {
        let Some(standby) = &cover.standby else { return };
        let kind = match standby {
            Standby::Full => StandbyKind::Full,
            Standby::Risk { since, .. } => {
                self.0.set(F::StandbySince, *since);
                StandbyKind::Risk
            }
            Standby::Partial(_) => {
                self.0.set(F::StandbyTariff, cover.plan.tariff.code.as_str());
                self.0.set(F::StandbyBasis, cover.plan.spec().valid_from);
                self.set_working(F::StandbyPremium, Some(monthly(&cover.plan, cover)));
                StandbyKind::Partial
            }
            Standby::Dormant { emergency: Some(plan), .. } => {
                self.0.set(F::StandbyTariff, plan.tariff.code.as_str());
                StandbyKind::Emergency
            }
            Standby::Dormant { emergency: None, .. } => StandbyKind::Dormant,
        };
        self.0.set(F::Kind, Value::word(kind));
        self.set_working(F::CarriedReserve, cover.carried_reserve().map(|now| (now + cover.next_reserve()) * HALF));
    }

    /// To options, to a transfer value, and to undo a change.
    fn rights(&mut self, cover: &Cover) {
        let grant = cover.options.grant.filter(|_| !cover.options.is_empty());
        self.set(F::OptionsSince, grant.map(|grant| grant.day));
        self.set(F::OptionsBasis, grant.and_then(|grant| grant.basis));

        let portability = transfer_value::stated(cover);
        self.set_unless_zero(F::TransferValue, cover.portable.map_or(Decimal::ZERO, |portable| portable.brought_in));
        self.set(F::PortableSince, portability.since);
        self.set_whole(F::PortableEntryAge, portability.entry_age);
        self.set_working(F::PortableZillmerAmount, portability.zillmer_amount);
        self.set_working(F::BasicTariffReserve, portability.basic_tariff_reserve);
        self.set_whole(F::BasicTariffReserveYear, portability.basic_tariff_reserve_year);
        self.set_working(F::LockedReserve, portability.locked_reserve);
        self.set_working(F::PortableFund, portability.fund);

        let Some(Remembered { change, need_ended, in_need, compulsory }) = restoration::stated(cover) else { return };
        self.0.set(F::ReducedOn, change.day);
        self.0.set(F::ReducedFrom, change.former_tariff.as_str());
        self.0.set(F::ReducedUnits, change.former_units);
        self.set_unless_zero(F::ReducedAmount, change.amount);
        self.set(F::NeedEnded, need_ended);
        self.set(F::ReducedInNeed, in_need);
        self.set(F::ReducedCompulsory, compulsory);
    }

    /// What ended covers and former lines have left, where the covers in force do not tell it.
    fn persons_past(&mut self, person: &Person, day: Date) {
        let first_entry_age = conversion::first_entry_age(person);
        let counted = person.covers().filter(|cover| cover.plan.tariff.line != Line::CareCompulsory);
        if first_entry_age != counted.filter_map(|cover| cover.origin.age).min() {
            self.set_whole(F::FirstEntryAge, first_entry_age);
        }
        let since = standard_tariff::full_cover_since(person, day_after(day));
        let full_covers = person.covers().filter(|cover| cover.tariff().line == Line::Full);
        if since != full_covers.map(|cover| cover.origin.date).min() {
            self.set(F::FullCoverSince, since.filter(|since| *since <= day));
        }
    }
}

/// The gross premium, before add-ons, caps, offsets and standby rates.
fn monthly(plan: &Plan, cover: &Cover) -> Decimal {
    plan.gross(cover.age()) / TWELVE
}
