//! Moving a cover to another basis while it keeps its reserve (§§ 11, 13 KVAV, Anlage 1 B).

use rust_decimal::Decimal;

use super::balance::Component;
use super::event::Held;
use super::formula;
use super::observer::{Context, Item};
use super::state::{Cover, Plan};
use crate::base::calendar::Age;
use crate::base::money::{HALF, TWELVE};
use crate::tariff::{BasisSpec, PremiumFloor, Tariff, Terms};

/// No one-off cost is charged for an adjustment from this real age on (§ 11(2) KVAV).
const COST_FREE_AGE: Age = 45;

pub(super) fn adjustment_cost_months(spec: &BasisSpec, real_age: Age) -> Decimal {
    if real_age >= COST_FREE_AGE { Decimal::ZERO } else { spec.adjustment_cost_months }
}

#[derive(Clone, Copy)]
pub(super) struct Conversion {
    /// `V(u)`.
    pub reserve: Decimal,
    /// `b₀`.
    pub old_gross: Decimal,
    /// `α″`, in months.
    pub cost_months: Decimal,
    pub floor: Decimal,
}

/// The net premium after each stage of a conversion.
pub(super) struct Converted {
    keeping_reserve: Decimal,
    with_cost: Decimal,
    capped: Decimal,
    to_credit_fund: Decimal,
    pub net: Decimal,
}

impl Conversion {
    /// `terms` must build a reserve at `age`.
    pub fn onto(self, terms: Terms<'_>, age: Age) -> Converted {
        let (values, claims) = (terms.at(age), terms.claims_value(age));
        let keeping_reserve = (claims - self.reserve) / values.annuity;
        let mut with_cost = keeping_reserve;
        if !self.cost_months.is_zero() && keeping_reserve > terms.net(age, self.old_gross) {
            let rate = self.cost_months / TWELVE;
            let to_finance = claims + terms.costs(age) * values.annuity - self.reserve - rate * self.old_gross;
            with_cost = terms.net(age, to_finance / (values.annuity * values.retained - rate));
        }
        let capped = if terms.basis.spec.conventions.cap_at_new_business {
            with_cost.min(terms.new_net(age))
        } else {
            with_cost
        };
        let (mut to_credit_fund, mut net) = (Decimal::ZERO, capped);
        if capped < self.floor {
            to_credit_fund = ((self.floor - capped) * values.annuity).min(self.reserve.max(Decimal::ZERO));
            net += to_credit_fund / values.annuity;
        }
        Converted { keeping_reserve, with_cost, capped, to_credit_fund, net }
    }
}

impl<'a> Cover<'a> {
    /// Today's basis of `tariff` for this cover, if `from` may move there.
    pub(super) fn target(&self, from: &Plan<'a>, tariff: &'a Tariff, units: Decimal) -> Result<Plan<'a>, Held> {
        let target = Plan::offered(tariff, self.today, self.entry, units)?;
        if from.terms.at(self.age()).saves && !target.terms.at(self.age()).saves {
            return Err(Held::ReserveWouldBeLost(tariff.code.clone()));
        }
        Ok(target)
    }

    /// The lowest net premium that a change to `target` gives.
    pub(super) fn floor(&self, target: &Plan<'a>) -> Decimal {
        let (terms, age) = (target.terms, self.age());
        let Some(adult_age) = terms.basis.adult_age() else { return Decimal::ZERO };
        match target.tariff.premium_floor {
            PremiumFloor::None => Decimal::ZERO,
            PremiumFloor::EntryAge => terms.new_net(self.origin.age.unwrap_or(age).max(adult_age)),
            PremiumFloor::HalfYoungest => terms.net(age, terms.new_gross(adult_age) * HALF),
        }
    }

    /// Puts the cover on `target`, with `reserve` and the value of its extra claims unchanged.
    ///
    /// The caller books the holdings out before and converts afterwards.
    pub(super) fn take_over(&mut self, target: Plan<'a>, extra_value: Decimal) {
        self.plan = target;
        if self.saves() && !extra_value.is_zero() {
            self.extra_claims = extra_value / self.annuity();
        }
    }

    /// `e·a(u)`.
    pub(super) fn extra_value(&self) -> Decimal {
        self.extra_claims * self.annuity()
    }

    /// Sets `Z` on the plan that the cover has just taken over, and books all that differs from keeping the reserve.
    pub(super) fn convert(&mut self, conversion: Conversion, cx: &mut Context<'a, '_>) {
        let (terms, age) = (self.plan.terms, self.age());
        if !self.saves() {
            return cx.show(self, &formula::BAND, &[self.plan.net], self.plan.net);
        }
        self.origin.age.get_or_insert(age);
        let converted = conversion.onto(terms, age);
        self.plan.net = converted.keeping_reserve;
        self.set_net(converted.capped, Item::OneOffCosts, cx);
        self.plan.net = converted.net;
        self.credit_fund += converted.to_credit_fund;
        cx.book(self, Item::Transfers, Component::Tariff, -converted.to_credit_fund);
        cx.book(self, Item::Transfers, Component::Credit, converted.to_credit_fund);
        if cx.explains() {
            self.show_conversion(conversion, &converted, cx);
        }
        self.buy_annuity_if_waiting(cx);
    }

    fn show_conversion(&self, conversion: Conversion, stages: &Converted, cx: &mut Context<'a, '_>) {
        let (terms, age, annuity, reserve) = (self.plan.terms, self.age(), self.annuity(), conversion.reserve);
        let claims = terms.claims_value(age);
        cx.show(self, &formula::CONVERTED, &[claims, reserve, annuity], stages.keeping_reserve);
        if stages.with_cost != stages.keeping_reserve {
            let (rate, loadings) = (conversion.cost_months / TWELVE, Decimal::ONE - terms.at(age).retained);
            let values = [claims, terms.costs(age), annuity, reserve, rate, conversion.old_gross, loadings];
            cx.show(self, &formula::ONE_OFF_COST, &values, stages.with_cost);
        }
        if stages.capped != stages.with_cost {
            cx.show(self, &formula::CAPPED, &[stages.with_cost, stages.capped], stages.capped);
        }
        if !stages.to_credit_fund.is_zero() {
            let values = [conversion.floor, stages.capped, annuity, reserve];
            cx.show(self, &formula::FLOOR_REMAINDER, &values, stages.to_credit_fund);
            cx.show(self, &formula::FLOORED, &[stages.capped, stages.to_credit_fund, annuity], stages.net);
        }
    }
}
