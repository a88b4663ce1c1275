//! Premium adjustments with their limits (§ 11 KVAV, § 155 VAG), single premiums and amendments.

use rust_decimal::Decimal;

use super::conversion::{Conversion, adjustment_cost_months};
use super::event::Held;
use super::event::{Amendment, Limit};
use super::formula;
use super::observer::{Cause, Context, Item, Step};
use super::state::{Cover, Plan, Standby};
use crate::base::money::{Cents, TWELVE};

impl Limit {
    /// The most that the monthly premium may rise from the yearly gross premium `old_gross`.
    pub fn cap(self, old_gross: Decimal) -> Option<Decimal> {
        let by_rate = self.max_increase_rate.map(|rate| Cents::of(old_gross / TWELVE).scaled_by(rate).euros());
        by_rate.into_iter().chain(self.max_increase).min()
    }
}

/// An adjustment after the funds have paid, and before its limit.
#[derive(Clone, Copy, Debug)]
pub struct Rise {
    old_gross: Decimal,
    net: Decimal,
    retained: Decimal,
    costs: Decimal,
    annuity: Decimal,
}

impl Rise {
    /// The single premium from the RfB that brings the net premium down to the limit.
    pub fn single_premium(&self, limit: Limit) -> Decimal {
        let Some(cap) = limit.cap(self.old_gross) else { return Decimal::ZERO };
        let limited = ((self.old_gross + cap * TWELVE) * self.retained - self.costs).max(Decimal::ZERO);
        (self.net - limited).max(Decimal::ZERO) * self.annuity
    }
}

impl<'a> Cover<'a> {
    pub(super) fn adjust(&mut self, limit: Limit, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        let units = self.plan.terms.units();
        let target = self.target(&self.plan, self.plan.tariff, units)?;
        self.require_standby_price(&target)?;
        if let Some(Standby::Partial(insured)) = self.standby {
            let insured_target = self.target(&insured, insured.tariff, units)?;
            self.require_standby_price(&insured_target)?;
            self.standby = Some(Standby::Partial(self.adjusted_alone(&insured, insured_target)));
        }
        self.show_reserve(cx);
        let (conversion, was_child) = (self.adjustment(&self.plan, &target), !self.saves());
        self.take_over(target, self.extra_value());
        if was_child {
            self.start_as_new_business(cx);
        } else if !matches!(self.standby, Some(Standby::Risk { .. })) {
            self.convert(conversion, cx);
            if !matches!(self.standby, Some(Standby::Partial(_))) {
                self.use_funds_for_rise(conversion.old_gross, cx);
                self.limit_rise(limit, conversion.old_gross, cx);
            }
            self.settle(Item::Rounding, cx);
        }
        self.changed(Cause::Adjustment, cx);
        Ok(())
    }

    fn adjustment(&self, from: &Plan<'a>, target: &Plan<'a>) -> Conversion {
        Conversion {
            reserve: from.reserve(self.age()),
            old_gross: from.gross(self.age()),
            cost_months: adjustment_cost_months(&target.terms.basis.spec, self.real_age()),
            floor: Decimal::ZERO,
        }
    }

    /// Adjusts the plan that only sets a price during a partial standby; it holds no money, so nothing is booked.
    fn adjusted_alone(&self, from: &Plan<'a>, target: Plan<'a>) -> Plan<'a> {
        let age = self.age();
        let net = if from.terms.at(age).saves {
            self.adjustment(from, &target).onto(target.terms, age).net
        } else {
            target.net
        };
        Plan { net: target.terms.settled(age, net), ..target }
    }

    fn limit_rise(&mut self, limit: Limit, old_gross: Decimal, cx: &mut Context<'a, '_>) {
        let (Plan { terms, net, .. }, age) = (self.plan, self.age());
        let rise =
            Rise { old_gross, net, retained: terms.at(age).retained, costs: terms.costs(age), annuity: self.annuity() };
        cx.report(self, Step::Rise(rise));
        let amount = rise.single_premium(limit);
        if amount.is_zero() {
            return;
        }
        if cx.explains() {
            let (cap, loadings) = (limit.cap(old_gross).unwrap_or_default(), Decimal::ONE - terms.at(age).retained);
            cx.show(self, &formula::LIMIT, &[net, old_gross, cap, loadings, terms.costs(age), self.annuity()], amount);
        }
        self.lower_net(amount, Item::LimitFunds, cx);
    }

    pub(super) fn take_single_premium(&mut self, amount: Decimal, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        if !self.saves() {
            return Err(Held::NoReserve);
        }
        self.pay_in(amount, Item::LimitFunds, cx);
        self.settle(Item::Rounding, cx);
        self.changed(Cause::Other, cx);
        Ok(())
    }

    pub(super) fn amend(&mut self, amendment: &Amendment, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        let mut add_ons = self.add_ons;
        add_ons.risk_loading = amendment.risk_loading.unwrap_or(add_ons.risk_loading);
        add_ons.group_discount = amendment.group_discount.unwrap_or(add_ons.group_discount);
        add_ons.exclusion_discount = amendment.exclusion_discount.unwrap_or(add_ons.exclusion_discount);
        add_ons.in_need = amendment.in_need.unwrap_or(add_ons.in_need);
        if add_ons.group_discount + add_ons.exclusion_discount > Decimal::ONE {
            return Err(Held::DiscountsAboveOne);
        }
        self.add_ons = add_ons;
        self.changed(Cause::Other, cx);
        Ok(())
    }
}
