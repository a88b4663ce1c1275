//! What happens to a cover between events: premiums fall due, years close, and 1 January brings its changes.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::balance::{Balance, Component, Components, Method};
use super::formula;
use super::funds::SPENDING_AGE;
use super::observer::{Cause, Context, Item, Step};
use super::state::{Cover, Plan, Standby};
use crate::base::calendar::{Date, first_of, new_year, year_end};
use crate::base::money::{Cents, TWELVE, Tally};
use crate::tariff::AtSeniorAge;

const MONTH_AFTER_DECEMBER: u32 = 13;

impl<'a> Cover<'a> {
    /// Moves to the start of `day`, before its events. Stops early, at a closed year, if amounts outgrow the limit.
    pub(super) fn begin_day(&mut self, day: Date, cx: &mut Context<'a, '_>) {
        while self.year < day.year() {
            self.close_year(cx);
            if self.is_beyond_limit() {
                return;
            }
            self.turn_year(cx);
            self.apply_new_year_changes(cx);
        }
        self.collect_before(day.month() + u32::from(day.day() > 1), cx);
        self.today = day;
    }

    /// Collects today's premium, if today is the first of a month.
    pub(super) fn finish_day(&mut self, cx: &mut Context<'a, '_>) {
        let today = self.today;
        self.collect_before(today.month() + 1, cx);
        self.today = today;
    }

    fn collect_before(&mut self, month: u32, cx: &mut Context<'a, '_>) {
        while self.next_month < month {
            let mut last = month - 1;
            if self.may_spend_funds() {
                self.today = first_of(self.year, self.next_month);
                if self.real_age() >= SPENDING_AGE {
                    self.spend_remaining_funds(cx);
                }
                if self.may_spend_funds() {
                    last = self.next_month;
                }
            }
            self.collect(self.next_month, last, cx);
            self.next_month = last + 1;
        }
    }

    fn collect(&mut self, first: u32, last: u32, cx: &mut Context<'a, '_>) {
        let saves_for_risk = matches!(self.standby, Some(Standby::Risk { .. }));
        if !(cx.watches(self.year) || saves_for_risk || self.pays_surcharge()) {
            return;
        }
        let months = last + 1 - first;
        if let Some(surcharge) = self.known_surcharge.filter(|_| !cx.watches(self.year)) {
            self.surcharge_fund.paid += surcharge.times(months).euros();
            return;
        }
        let premium = self.premium(cx.rules);
        self.known_surcharge =
            (self.standby.is_none() && self.options.is_empty() && self.pays_surcharge()).then_some(premium.surcharge);
        let surcharges = premium.surcharge.times(months).euros();
        self.surcharge_fund.paid += surcharges;
        cx.book(self, Item::Surcharge, Component::Surcharge, surcharges);
        if let Some(terms) = self.standby_terms().filter(|_| saves_for_risk) {
            let costs = self.plan.terms.scale(terms.unit_cost) / TWELVE;
            let monthly = (premium.premium.euros() * (Decimal::ONE - terms.safety) - costs).max(Decimal::ZERO);
            self.standby_savings.paid += monthly * Decimal::from(months);
            cx.book(self, Item::Savings, Component::Deterioration, monthly * Decimal::from(months));
        }
        cx.report(self, Step::Due(first..=last, &premium));
    }

    /// Runs to the end of 31 December and draws up the balance. Closing a closed year changes nothing.
    pub(super) fn close_year(&mut self, cx: &mut Context<'a, '_>) -> Balance {
        if let Some(balance) = self.closed {
            return balance;
        }
        self.collect_before(MONTH_AFTER_DECEMBER, cx);
        self.today = year_end(self.year);
        let (age, weight) = (self.age(), cx.method.weight(self.entry.birth_date, self.year));
        let reserves = self.reserves();
        let interpolated = weight.between(reserves);
        let tariff_reserve = interpolated.cents();
        if cx.explains() && self.saves() {
            let (reserve, next_reserve) = (self.reserve(), self.next_reserve());
            self.show_reserves(next_reserve, cx);
            cx.show(self, &formula::BALANCE, &[reserve, weight.value(), next_reserve], tariff_reserve.euros());
        }
        if !self.is_just_migrated() {
            self.grow_accounts(cx);
        }
        let (extra, next_extra) = (self.deterioration_value(age), self.deterioration_value(age + 1));
        let account = self.standby_savings.balance;
        let deterioration = weight.between([extra, next_extra].map(Tally::of)) + Tally::of(account);
        let balance = Balance {
            tariff_reserve,
            surcharge_fund: Cents::of(self.surcharge_fund.balance),
            credit_fund: Cents::of(self.credit_fund),
            deterioration_reserve: deterioration.cents(),
        };
        if cx.explains() && !(extra.is_zero() && next_extra.is_zero()) {
            let values = [extra, weight.value(), next_extra, account];
            cx.show(self, &formula::DETERIORATION, &values, balance.deterioration_reserve.euros());
        }
        if cx.splits(self.year) {
            let weight = weight.value();
            for (item, component, amount) in self.yearly_step() {
                cx.book(self, if self.is_just_migrated() { Item::Migrated } else { item }, component, amount * weight);
            }
            if self.is_just_migrated() {
                // What arrives is the balance as it stands in the books, in cents.
                let exact =
                    [interpolated.euros(), self.surcharge_fund.balance, self.credit_fund, deterioration.euros()];
                cx.book_all(self, Item::Migrated, balance.map(Cents::euros) - Components::from_array(exact));
            }
        }
        self.credit_base = balance;
        if cx.method != Method::Mean {
            self.credit_base.tariff_reserve =
                Method::Mean.weight(self.entry.birth_date, self.year).between(reserves).cents();
        }
        self.closed = Some(balance);
        cx.report(self, Step::Closed(balance));
        balance
    }

    fn show_reserves(&self, next_reserve: Decimal, cx: &mut Context<'a, '_>) {
        let (Plan { terms, net, .. }, age) = (self.plan, self.age());
        self.show_reserve(cx);
        match self.standby {
            _ if !terms.at(age + 1).saves => {}
            Some(Standby::Risk { reserve, .. }) => {
                cx.show(self, &formula::DORMANT_RESERVE, &[reserve, terms.at(age).growth], next_reserve)
            }
            _ => cx.show(
                self,
                &formula::NEXT_RESERVE,
                &[terms.claims_value(age + 1), net, terms.at(age + 1).annuity],
                next_reserve,
            ),
        }
    }

    /// Moves from a closed year to the very start of the next, on last year's state.
    pub(super) fn turn_year(&mut self, cx: &mut Context<'a, '_>) {
        let step = cx.splits(self.year + 1).then(|| self.yearly_step());
        if let Some(Standby::Risk { start_age, .. }) = self.standby {
            self.standby = Some(Standby::Risk { start_age, reserve: self.next_reserve() });
        }
        if !self.saves() {
            // A child has no reserve at the adult age until it starts as new business.
            let values = self.plan.terms.at(self.age() + 1);
            self.plan.net = crate::base::money::ratio(self.plan.terms.claims_value(self.age() + 1), values.annuity)
                .unwrap_or(self.plan.net);
        }
        self.begin = self.closed.take().unwrap_or_default();
        self.year += 1;
        self.today = new_year(self.year);
        self.next_month = 1;
        self.options.forget_expired(self.age());
        cx.report(self, Step::Opened);
        if let Some(step) = step {
            let weight = Decimal::ONE - cx.method.weight(self.entry.birth_date, self.year - 1).value();
            for (item, component, amount) in step {
                cx.book(self, item, component, amount * weight);
            }
        }
    }

    /// The next band, the adult age and the senior age, on the basis that the cover has.
    fn apply_new_year_changes(&mut self, cx: &mut Context<'a, '_>) {
        let (Plan { terms, net, .. }, age) = (self.plan, self.age());
        let (before, now) = (terms.at(age - 1), terms.at(age));
        if !(before.saves && before.retained == now.retained && before.costs == now.costs) {
            self.known_surcharge = None;
        }
        if let Some(Standby::Partial(insured)) = &mut self.standby {
            insured.net = match insured.terms.at(age - 1).saves {
                true => kept_at_senior_age(insured, age).unwrap_or(insured.net),
                false => insured.terms.new_net(age),
            };
        }
        if !before.saves {
            if self.saves() || terms.exact_new_net(age) != net {
                self.start_as_new_business(cx);
                self.grant_options(cx);
                self.buy_annuity_if_waiting(cx);
            }
        } else if let Some(kept) = kept_at_senior_age(&self.plan, age) {
            let values = [self.plan.gross(age - 1), Decimal::ONE - terms.at(age).retained, terms.costs(age)];
            cx.show(self, &formula::SENIOR_NET, &values, kept);
            self.set_net(kept, Item::LoadingChange, cx);
        }
        self.changed(Cause::NewYear, cx);
    }
}

/// Under `keep_premium`, the net premium that keeps last year's gross premium in the year of the senior age.
pub(super) fn kept_at_senior_age(plan: &Plan<'_>, age: crate::base::calendar::Age) -> Option<Decimal> {
    let spec = &plan.terms.basis.spec;
    let applies =
        age == spec.senior_age && spec.senior.is_some() && spec.conventions.at_senior_age == AtSeniorAge::KeepPremium;
    applies.then(|| plan.terms.net(age, plan.gross(age - 1)))
}
