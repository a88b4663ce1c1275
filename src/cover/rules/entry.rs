//! New business (Neuzugang, § 10 KVAV), with or without a transfer value.

use super::{offer, options, rounding, single_premium, year_end};
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::event::{Entry, Event, Held};
use crate::cover::observation::{Cause, Item, Step, TransferValue};
use crate::cover::state::Cover;
use crate::tariff::{Role, Rules};

pub fn new_cover<'a>(event: &Event, entry: &Entry, rules: &'a Rules) -> Result<Cover<'a>, Held> {
    let tariff = offer::tariff(&entry.tariff, rules)?;
    if tariff.role == Some(Role::Standard) {
        return Err(Held::TooFewInsuredYears);
    }
    let basis = offer::basis_in_force(tariff, event.effective, entry.sex)?;
    let plan = offer::first_plan(tariff, basis, entry, event.effective)?;
    Ok(Cover::new(event, entry, plan))
}

pub fn enter(cover: &mut CoverBooks, entry: &Entry) {
    start_as_new_business(cover);
    options::grant(cover);
    if !(entry.transfer_value + entry.surcharge_fund).is_zero() {
        let received = TransferValue { from_reserve: entry.transfer_value, from_surcharge_fund: entry.surcharge_fund };
        cover.report(Step::TransferIn(received));
        let fund = Payment { surcharge_fund: entry.surcharge_fund, ..Payment::booked_as(Item::NewBusiness) };
        cover.apply(Effect::Pay(fund));
        pay_in_transfer_value(cover);
    }
    cover.report(Step::Changed(Cause::Entry));
}

pub fn pay_in_transfer_value(cover: &mut CoverBooks) {
    cover.apply(single_premium::payment(cover, cover.contract.transfer_value, Item::NewBusiness));
    rounding::settle(cover, Item::NewBusiness);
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
