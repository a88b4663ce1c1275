//! A cover comes, changes its plan, or goes.
//!
//! What moves to another tariff is booked out of the one and into the other, so that each tariff's movement adds up.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::{CoverBooks, TariffMove};
use crate::base::calendar::{Date, day_before};
use crate::cover::event::ExitReason;
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Balance, Component, Components, Cover, End, Options, Plan, PortableFund, Presence, Standby};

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
    if let Some(reserve) = state.standby.as_mut().and_then(Standby::carried_reserve_mut) {
        *reserve = terms.reserve(age, terms.settled(age, net));
    }
    if cover.is_watched() {
        cover.report(Step::Zillmered(zillmer_amount));
        cover.book(Item::NewBusiness, Component::Tariff, cover.reserve());
    }
}

pub fn migrate(cover: &mut CoverBooks) {
    if cover.is_watched() {
        cover.book_in(Item::Migrated, cover.holdings());
    }
}

/// The amounts are those of its last day, whatever its age is now. It is an entrant for accrual and direct credit.
pub fn reinstate<'a>(cover: &mut CoverBooks<'_, 'a>, day: Date, plan: Plan<'a>) {
    let annuities = Annuities::of(cover);
    let reserve = cover.reserve();
    let state = cover.state();
    state.come_back_on(day);
    state.standby = Some(Standby::Dormant { reserve, emergency: None });
    state.options = Options::default();
    state.discount.take_if(|discount| discount.last_year < day.year());
    state.cap_taken = None;
    state.accounts.surcharge_fund = state.accounts.surcharge_fund.paid_in();
    state.accounts.standby_savings = state.accounts.standby_savings.paid_in();
    if let Some(part) = state.portable.as_mut().and_then(|portable| portable.fund.as_mut()) {
        *part = PortableFund { account: part.account.paid_in(), credit_base: Decimal::ZERO };
    }
    state.credit_base = Balance::default();
    annuities.move_to(state, plan);
    cover.book_in(Item::Reinstated, cover.holdings());
}

pub fn rebase<'a>(cover: &mut CoverBooks<'_, 'a>, plan: Plan<'a>) {
    Annuities::of(cover).move_to(cover.state(), plan);
}

/// The values that a cover holds as yearly amounts. They stay when its annuity becomes another.
struct Annuities {
    extra_claims: Decimal,
    locked_reserve: Decimal,
}

impl Annuities {
    fn of(cover: &Cover) -> Self {
        Self { extra_claims: cover.extra_claims_value(cover.age()), locked_reserve: cover.locked_reserve(cover.age()) }
    }

    fn move_to<'a>(self, cover: &mut Cover<'a>, plan: Plan<'a>) {
        take_over(cover, plan, self.extra_claims);
        let annuity = cover.annuity();
        if let Some(portable) = &mut cover.portable
            && !self.locked_reserve.is_zero()
        {
            portable.locked_annuity = self.locked_reserve / annuity;
        }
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
    cover.state().presence = Presence::Dissolved;
    cover.report(Step::Changed(Cause::Merger));
    holdings
}

pub fn release(cover: &mut CoverBooks, reason: ExitReason) {
    if cover.is_watched() {
        cover.book_out(Item::Released, cover.holdings());
    }
    cover.state().presence = Presence::Released;
    cover.report(Step::Changed(Cause::Exit(reason)));
}
