//! The limit of an adjustment (Limitierung, § 155(2) VAG), which a single premium from the RfB pays for.
//! It lowers the premium for life, or is a discount for some years.

use rust_decimal::Decimal;

use super::discount;
use crate::base::calendar::Year;
use crate::base::formula::operations::{cents, max};
use crate::base::formula::{Formula, formula};
use crate::base::money::{Cents, TWELVE};
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::event::{Discount, Limit};
use crate::cover::observation::{Item, Rise, Step};
use crate::cover::state::DiscountValue;
use crate::tariff::formulas::{Gross, net_of};

formula! {
    LimitFunds: "Single premium from the RfB that limits the rise", "§ 155(2) VAG";
    given net as "Z′", old_gross as "b₀", cap as "cap", loadings as "Δ", costs as "c", annuity as "a";
    "X" = max(0, net - max(0, net_of(old_gross + 12 * cap, loadings, costs))) * annuity
}

formula! {
    Excess: "Temporary discount that limits the rise", "§ 155(2) VAG, technical basis";
    given monthly as "monthly", old_monthly as "monthly₀", cap as "cap";
    "d": Cents = cents(max(0, monthly - old_monthly - cap))
}

pub fn limit_rise(cover: &mut CoverBooks, limit: Limit, old_gross: Decimal) {
    let terms = cover.plan.terms;
    let age = cover.age();
    let rise = Rise {
        old_gross,
        net: cover.plan.net,
        loadings: terms.at(age).loadings,
        costs: terms.costs(age),
        annuity: cover.annuity(),
        discount_annuity: limit.discount_until.map(|last_year| cover.annuity_through(last_year, terms, age)),
    };
    cover.report(Step::Rise(rise));
    let Some(cap) = monthly_cap(limit, old_gross) else { return };
    match limit.discount_until {
        Some(last_year) => grant_discount(cover, excess(rise, cap), last_year),
        None => {
            let amount = cover.notes().work_unless(Decimal::ZERO, limit_funds(rise, cap));
            cover.apply(Effect::Pay(Payment { tariff_reserve: amount, ..Payment::booked_as(Item::LimitFunds) }));
        }
    }
}

fn grant_discount(cover: &mut CoverBooks, excess: Excess, last_year: Year) {
    let monthly = cover.notes().work_unless(Cents::ZERO, excess);
    if monthly.is_zero() {
        return;
    }
    cover.apply(Effect::GrantDiscount(Discount { monthly, last_year }));
    if cover.standby.is_some() {
        cover.notes().remark("A standby ends a temporary discount, and so it does this one at once", "our choice");
        discount::end(cover);
    } else if let Some(value) = cover.discount_formula(cover.plan.terms, cover.age()) {
        cover.notes().show(value);
    }
}

impl Rise {
    /// What another limit would cost, if it were granted in the same way.
    pub fn single_premium(&self, limit: Limit) -> Decimal {
        let Some(cap) = monthly_cap(limit, self.old_gross) else { return Decimal::ZERO };
        match self.discount_annuity {
            Some(annuity) => DiscountValue { monthly: excess(*self, cap).value(), annuity }.value(),
            None => limit_funds(*self, cap).value(),
        }
    }
}

fn limit_funds(Rise { old_gross, net, loadings, costs, annuity, .. }: Rise, cap: Decimal) -> LimitFunds {
    LimitFunds { net, old_gross, cap, loadings, costs, annuity }
}

fn excess(Rise { old_gross, net, loadings, costs, .. }: Rise, cap: Decimal) -> Excess {
    let gross = Gross { net, costs, loadings }.value();
    Excess { monthly: monthly(gross).euros(), old_monthly: monthly(old_gross).euros(), cap }
}

fn monthly(gross: Decimal) -> Cents {
    Cents::of(gross / TWELVE)
}

/// The most that the monthly premium may rise: the lower of the limit in euros and the limit as a rate.
fn monthly_cap(limit: Limit, old_gross: Decimal) -> Option<Decimal> {
    let by_rate = limit.max_increase_rate.map(|rate| monthly(old_gross).scaled_by(rate).euros());
    by_rate.into_iter().chain(limit.max_increase).min()
}
