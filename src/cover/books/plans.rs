//! A cover comes, changes its plan, or goes.
//!
//! What moves to another tariff is booked out of the one and into the other, so that each tariff's movement adds up.

use rust_decimal::Decimal;

use super::{CoverBooks, TariffMove};
use crate::base::calendar::day_before;
use crate::cover::event::ExitReason;
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Accounts, Component, Components, Cover, End, Plan, Standby};

pub fn start_reserve(cover: &mut CoverBooks, net: Decimal, zillmer_amount: Decimal) {
    let age = cover.age();
    let terms = cover.plan.terms;
    let state = cover.state();
    state.plan.net = net;
    state.origin.age = Some(age);
    state.origin.zillmer_amount = zillmer_amount;
    if let Some(portable) = &mut state.portable {
        portable.age = Some(age);
        portable.zillmer_amount = zillmer_amount;
    }
    if let Some(Standby::Risk { reserve, .. }) = &mut state.standby {
        *reserve = terms.reserve(age, terms.settled(age, net));
    }
    if cover.is_watched() {
        cover.report(Step::Zillmered(zillmer_amount));
        cover.book(Item::NewBusiness, Component::Tariff, cover.reserve());
    }
}

pub fn migrate(cover: &mut CoverBooks, net: Decimal, accounts: Accounts) {
    cover.state().plan.net = net;
    cover.state().accounts = accounts;
    if cover.is_watched() {
        cover.book_in(Item::Migrated, cover.holdings());
    }
}

pub fn rebase<'a>(cover: &mut CoverBooks<'_, 'a>, plan: Plan<'a>) {
    let extra_claims_value = cover.extra_claims_value(cover.age());
    let locked_reserve = cover.locked_reserve(cover.age());
    take_over(cover.state(), plan, extra_claims_value);
    // The locked reserve keeps its value too.
    let annuity = cover.annuity();
    if let Some(portable) = &mut cover.state().portable
        && !locked_reserve.is_zero()
    {
        portable.locked_annuity = locked_reserve / annuity;
    }
}

/// The extra claims keep their value, not their yearly amount.
fn take_over<'a>(cover: &mut Cover<'a>, plan: Plan<'a>, extra_claims_value: Decimal) {
    cover.plan = plan;
    if !cover.saves() {
        return;
    }
    let age = cover.age();
    cover.origin.age.get_or_insert(age);
    if let Some(portable) = &mut cover.portable {
        portable.age.get_or_insert(age);
    }
    if !extra_claims_value.is_zero() {
        cover.accounts.extra_claims = extra_claims_value / cover.annuity();
    }
}

pub fn change_tariff<'a>(cover: &mut CoverBooks<'_, 'a>, change: TariffMove<'a>) {
    let held = cover.holdings();
    cover.book(Item::Released, Component::Tariff, change.kept_reserve - held.tariff_reserve);
    let mut moving = Components { tariff_reserve: change.kept_reserve, ..held };
    cover.book_out(Item::Transfers, moving);

    let mut extra_claims_value = cover.extra_claims_value(cover.age());
    for place in change.merged {
        let merged = cover.person()[place].clone();
        moving += leave_for_merger(&mut cover.other(place));
        extra_claims_value += merged.extra_claims_value(merged.age());
        absorb_accounts(cover.state(), &merged);
    }
    take_over(cover.state(), change.plan, extra_claims_value);
    cover.book_in(Item::Transfers, moving);
}

fn absorb_accounts(cover: &mut Cover, merged: &Cover) {
    cover.accounts.surcharge_fund += merged.accounts.surcharge_fund;
    cover.accounts.standby_savings += merged.accounts.standby_savings;
    cover.accounts.credit_fund += merged.accounts.credit_fund;
    cover.begin += merged.begin;
    cover.credit_base += merged.credit_base;
}

/// The cover ends at the start of today, and gives up what it holds.
fn leave_for_merger(cover: &mut CoverBooks) -> Components<Decimal> {
    let holdings = cover.holdings();
    cover.book_out(Item::Transfers, holdings);
    cover.state().exit = Some(End { last_day: day_before(cover.today), reason: ExitReason::Other });
    cover.state().gone = true;
    cover.report(Step::Changed(Cause::Merger));
    holdings
}

pub fn start_risk_standby(cover: &mut CoverBooks) {
    cover.state().standby = Some(Standby::Risk { start_age: cover.age(), reserve: cover.reserve() });
}

pub fn start_partial_standby<'a>(cover: &mut CoverBooks<'_, 'a>, target: Plan<'a>) {
    cover.book(Item::NewBusiness, Component::Tariff, -cover.reserve());
    cover.book(Item::NewBusiness, Component::Credit, -cover.accounts.credit_fund);
    cover.report(Step::Zillmered(-cover.origin.zillmer_amount));
    let state = cover.state();
    state.accounts.credit_fund = Decimal::ZERO;
    state.standby = Some(Standby::Partial(state.plan));
    state.plan = target;
}

pub fn end_standby(cover: &mut CoverBooks) {
    let changes_tariff = matches!(cover.standby, Some(Standby::Partial(_)));
    if changes_tariff {
        cover.book_out(Item::Transfers, cover.holdings());
    }
    cover.state().standby = None;
    if changes_tariff {
        cover.book_in(Item::Transfers, cover.holdings());
    }
}

pub fn release(cover: &mut CoverBooks, reason: ExitReason) {
    if cover.is_watched() {
        cover.book_out(Item::Released, cover.holdings());
    }
    cover.state().gone = true;
    cover.report(Step::Changed(Cause::Exit(reason)));
}
