//! New business (Neuzugang, § 10 KVAV), with or without a transfer value.

use chrono::Datelike;

use super::standard_tariff::Ground;
use super::{
    attachment, offer, options, remainder, rounding, single_premium, standby_savings, surcharge, transfer_value,
    year_end,
};
use crate::base::calendar::tariff_age;
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::event::{Entry, Event, Held};
use crate::cover::observation::{Cause, Item, Step, TransferValue};
use crate::cover::state::{Cover, Person};
use crate::tariff::{Role, Rules};

pub fn new_cover<'a>(event: &Event, entry: &Entry, person: &Person, rules: &'a Rules) -> Result<Cover<'a>, Held> {
    let day = event.effective;
    let tariff = offer::tariff(&entry.tariff, rules)?;
    if tariff.role == Some(Role::Standard) && !entry.family_member {
        return Err(Held::TooFewInsuredYears);
    }
    let basis = offer::basis_in_force(tariff, day, entry.sex)?;
    let age = tariff_age(entry.birth_date, day.year());
    let plan = offer::first_plan(tariff, basis, entry, day, age)?;
    offer::require_young_enough(&plan, age)?;
    remainder::require(person, &entry.remainder_from, tariff, day)?;

    let mut cover = Cover::new(event, entry, plan);
    if cover.is_free() && !(entry.transfer_value + entry.surcharge_fund).is_zero() {
        return Err(Held::FreeWithReserve);
    }
    attachment::require(person, &cover, tariff, entry.arrangement.part_of.as_ref())?;
    cover.contract.phased_surcharge = day.year() < surcharge::FIRST_YEAR;
    cover.portable = transfer_value::at_entry(&cover, day);
    Ok(cover)
}

pub fn enter(cover: &mut CoverBooks, entry: &Entry) {
    if cover.tariff().role == Some(Role::Standard) {
        Ground::FamilyMember.explain(cover.notes());
    }
    attachment::attach(cover, entry.arrangement.part_of.as_ref());
    start_as_new_business(cover);
    options::grant(cover);
    let has_transfer_value = !(entry.transfer_value + entry.surcharge_fund).is_zero();
    if has_transfer_value {
        let received = TransferValue { from_reserve: entry.transfer_value, from_surcharge_fund: entry.surcharge_fund };
        cover.report(Step::TransferIn(received));
        let fund = Payment { surcharge_fund: entry.surcharge_fund, ..Payment::booked_as(Item::NewBusiness) };
        cover.apply(Effect::Pay(fund));
    }
    remainder::claim(cover, &entry.remainder_from);
    if has_transfer_value || !entry.remainder_from.is_empty() {
        pay_in_lump_sums(cover);
    }
    cover.report(Step::Changed(Cause::Entry));
}

/// What another insurer passed on, and what the person's own transfer value left here.
pub fn pay_in_lump_sums(cover: &mut CoverBooks) {
    cover.apply(single_premium::payment(cover, cover.contract.transfer_value, Item::NewBusiness));
    remainder::pay_in(cover);
    rounding::settle(cover, Item::NewBusiness);
}

/// A cover that had no reserve so far starts like an entrant, on the basis that it has.
pub fn start_anew(cover: &mut CoverBooks) {
    start_as_new_business(cover);
    options::grant(cover);
    standby_savings::buy_annuity(cover);
}

/// Gives the cover the premium of an entrant of its age, on the basis that it has.
pub fn start_as_new_business(cover: &mut CoverBooks) {
    let terms = cover.plan.terms;
    let age = cover.age();
    if !cover.saves() {
        let net = cover.notes().work(terms.band_formula(age));
        cover.apply(Effect::SetNet { item: Item::NewBusiness, net });
        return;
    }
    cover.explain(|_, notes| {
        notes.show(terms.new_gross_formula(age));
        notes.show(terms.new_net_formula(age));
    });
    cover.apply(Effect::StartReserve { net: terms.exact_new_net(age), zillmer_amount: terms.zillmer_amount(age) });
    rounding::settle(cover, Item::NewBusiness);
    cover.explain(year_end::explain_reserve);
}
