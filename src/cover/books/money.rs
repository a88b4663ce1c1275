//! Money that moves while a cover stays in its plan.

use rust_decimal::Decimal;

use super::{CoverBooks, Payment, lump_sum};
use crate::base::money::Cents;
use crate::cover::event::Discount;
use crate::cover::observation::Item;
use crate::cover::state::{Account, Component, Cover, Options, Place, PortableFund, Standby};

/// An amount of zero is not added, since a decimal zero has a sign that would pass into an empty fund.
pub fn pay(cover: &mut CoverBooks, payment: Payment) {
    let Payment { item, tariff_reserve, surcharge_fund, credit_fund } = payment;
    if !tariff_reserve.is_zero() {
        cover.state().plan.net = lump_sum::net_after(tariff_reserve, &cover.plan, cover.age(), cover.notes());
        cover.book(item, Component::Tariff, tariff_reserve);
    }
    if !surcharge_fund.is_zero() {
        cover.state().accounts.surcharge_fund.balance += surcharge_fund;
        cover.book(item, Component::Surcharge, surcharge_fund);
        let whole = cover.accounts.surcharge_fund.balance;
        if let Some(part) = portable_fund(cover.state()) {
            part.account.balance = part.account.balance.min(whole);
        }
    }
    if !credit_fund.is_zero() {
        cover.state().accounts.credit_fund += credit_fund;
        cover.book(item, Component::Credit, credit_fund);
    }
}

fn portable_fund<'c>(cover: &'c mut Cover) -> Option<&'c mut PortableFund> {
    cover.portable.as_mut()?.fund.as_mut()
}

/// The heir's credit base stays, so the funds earn no direct credit in this year. They go on accruing from their last
/// balances, so that no valuation loses sight of them.
pub fn pass_funds(cover: &mut CoverBooks, heir: Place) {
    let accounts = &mut cover.state().accounts;
    let surcharge_fund = std::mem::take(&mut accounts.surcharge_fund);
    let credit_fund = std::mem::take(&mut accounts.credit_fund);
    cover.book(Item::Transfers, Component::Surcharge, -surcharge_fund.sum());
    cover.book(Item::Transfers, Component::Credit, -credit_fund);

    let begin = cover.begin;
    let mut heir = cover.other(heir);
    heir.state().begin.surcharge_fund += begin.surcharge_fund;
    heir.state().begin.credit_fund += begin.credit_fund;
    heir.state().accounts.surcharge_fund += surcharge_fund;
    heir.state().accounts.credit_fund += credit_fund;
    heir.book(Item::Transfers, Component::Surcharge, surcharge_fund.sum());
    heir.book(Item::Transfers, Component::Credit, credit_fund);
}

pub fn set_net(cover: &mut CoverBooks, item: Item, net: Decimal) {
    // A carried reserve stays, whatever the net premium.
    if cover.is_watched() && !cover.carries_reserve() {
        cover.book(item, Component::Tariff, (cover.plan.net - net) * cover.annuity());
    }
    cover.state().plan.net = net;
}

pub fn collect_surcharges(cover: &mut CoverBooks, amount: Cents) {
    cover.state().accounts.surcharge_fund.paid += amount.euros();
    if let Some(part) = portable_fund(cover.state()) {
        part.account.paid += amount.euros();
    }
    cover.book(Item::Surcharge, Component::Surcharge, amount.euros());
}

pub fn collect_standby_savings(cover: &mut CoverBooks, amount: Decimal) {
    cover.state().accounts.standby_savings.paid += amount;
    cover.book(Item::Savings, Component::Deterioration, amount);
}

pub fn draw(cover: &mut CoverBooks, amount: Cents) {
    if let Some(reserve) = cover.state().standby.as_mut().and_then(Standby::carried_reserve_mut) {
        *reserve -= amount.euros();
    }
    cover.book(Item::Savings, Component::Tariff, -amount.euros());
}

pub fn grant_discount(cover: &mut CoverBooks, discount: Discount) {
    cover.state().discount = Some(discount);
    cover.book(Item::LimitFunds, Component::Tariff, cover.discount_value(cover.age()));
}

pub fn end_discount(cover: &mut CoverBooks, net: Decimal) {
    cover.state().discount = None;
    cover.state().plan.net = net;
}

/// Savings and annuity are both deterioration reserve, so there is nothing to book.
pub fn buy_annuity(cover: &mut CoverBooks, extra_claims: Decimal) {
    let accounts = &mut cover.state().accounts;
    accounts.standby_savings = Account::default();
    accounts.extra_claims = extra_claims;
}

pub fn lapse_options(cover: &mut CoverBooks) {
    cover.book(Item::Released, Component::Deterioration, -cover.options.value(cover.age()));
    cover.state().options = Options::default();
}

pub fn exercise_option(cover: &mut CoverBooks, extra_claims: Decimal) {
    let added = extra_claims - cover.accounts.extra_claims;
    cover.book(Item::Released, Component::Deterioration, added * cover.annuity());
    cover.state().accounts.extra_claims = extra_claims;
}
