//! A year closes and the next one opens.

use rust_decimal::Decimal;

use super::ageing::{self, Booking};
use super::{CoverBooks, Growth};
use crate::base::calendar::new_year;
use crate::base::money::{Cents, HALF, ratio};
use crate::cover::observation::{Item, Step};
use crate::cover::state::{Account, Balance, Component, Cover};

pub fn grow_surcharge_fund(cover: &mut CoverBooks, growth: Growth) {
    book_growth(cover, Component::Surcharge, cover.accounts.surcharge_fund, growth);
    cover.state().accounts.surcharge_fund = Account::with_balance(growth.closing.euros());
}

pub fn grow_credit_fund(cover: &mut CoverBooks, growth: Growth) {
    book_growth(cover, Component::Credit, Account::with_balance(cover.accounts.credit_fund), growth);
    cover.state().accounts.credit_fund = growth.closing.euros();
    cover.state().credit_from_others = Decimal::ZERO;
}

pub fn grow_standby_savings(cover: &mut CoverBooks, growth: Growth) {
    book_growth(cover, Component::Deterioration, cover.accounts.standby_savings, growth);
    cover.state().accounts.standby_savings = Account::with_balance(growth.closing.euros());
}

/// Monthly payments are invested for half of the year.
fn book_growth(cover: &mut CoverBooks, component: Component, account: Account, growth: Growth) {
    if !cover.is_watched() {
        return;
    }
    let is_in_advance = component == Component::Surcharge && cover.pays_surcharge_in_advance();
    let invested = account.balance + if is_in_advance { account.paid } else { account.paid * HALF };
    let factors = cover.fund_growth();
    let factor = match component {
        Component::Surcharge => factors.surcharge_fund,
        Component::Credit => factors.credit_fund,
        Component::Tariff | Component::Deterioration => factors.standby_savings,
    };
    let inheritance_rate = factor - Decimal::ONE - cover.interest();
    let interest = invested * cover.interest();
    let inheritance = invested * inheritance_rate;
    cover.book(Item::Interest, component, interest);
    cover.book(Item::Inheritance, component, inheritance);
    cover.book(Item::DirectCredit, component, growth.credit);
    if component == Component::Deterioration {
        // This component is rounded once more, with its present values.
        let exact = account.sum() + interest + inheritance;
        cover.book(Item::Rounding, component, growth.closing.euros() - exact);
    }
}

/// What an entrant brings for its funds accrues over its first year. What returns to an older cover is there at once.
pub fn start_accrual(cover: &mut CoverBooks) {
    if cover.start.day == cover.today {
        cover.state().begin.tariff_reserve = Cents::of(cover.reserve());
    } else {
        cover.state().begin = cover.holdings().map(Cents::of);
    }
}

pub fn restart_accrual(cover: &mut CoverBooks) {
    cover.state().accruing_since = cover.today;
    start_accrual(cover);
}

/// The business year takes `θ` of the step to the next age.
pub fn close(cover: &mut CoverBooks, balance: Balance, credit_base: Balance) {
    if cover.cx.splits(cover.year) {
        if cover.is_just_migrated() {
            // What arrives is the balance as it stands in the books, in cents.
            cover.book_in(Item::Migrated, balance.map(Cents::euros) - cover.holdings());
        } else {
            book_share(cover, ageing::step(cover), cover.weight(cover.method()).into());
        }
    }
    cover.state().closed = Some(balance);
    cover.state().credit_base = credit_base;
    cover.report(Step::Closed(balance));
}

/// The new year takes the rest of that step.
pub fn open(cover: &mut CoverBooks) {
    if !cover.cx.splits(cover.year + 1) {
        turn_year(cover.state());
        cover.report(Step::Opened);
        return;
    }
    let step = ageing::step(cover);
    let rest = Decimal::ONE - Decimal::from(cover.weight(cover.method()));
    turn_year(cover.state());
    cover.report(Step::Opened);
    book_share(cover, step, rest);
}

fn book_share(cover: &mut CoverBooks, step: Vec<Booking>, share: Decimal) {
    for booking in step {
        cover.book(booking.item, booking.component, booking.amount * share);
    }
}

fn turn_year(cover: &mut Cover) {
    let next_age = cover.age() + 1;
    if let Some(mut standby) = cover.standby
        && let Some(reserve) = standby.carried_reserve_mut()
    {
        *reserve = cover.next_reserve();
        cover.standby = Some(standby);
    }
    if !cover.saves() {
        // A child has no reserve at the adult age until it starts as new business.
        let terms = cover.plan.terms;
        let without_reserve = ratio(terms.claims_value(next_age), terms.at(next_age).annuity);
        cover.plan.net = without_reserve.unwrap_or(cover.plan.net);
    }
    cover.options.choices.retain(|choice| next_age <= choice.exercise_age);
    cover.discount.take_if(|discount| discount.last_year <= cover.year);
    cover.begin = cover.closed.take().unwrap_or_default();
    cover.year += 1;
    cover.today = new_year(cover.year);
    cover.next_month = 1;
}
