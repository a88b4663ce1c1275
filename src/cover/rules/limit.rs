//! The limit of an adjustment (Limitierung, § 155(2) VAG), which a single premium from the RfB pays for.

use rust_decimal::Decimal;

use crate::base::formula::operations::max;
use crate::base::formula::{Formula, formula};
use crate::base::money::{Cents, TWELVE};
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::event::Limit;
use crate::cover::observation::{Item, Rise, Step};
use crate::tariff::formulas::net_of;

formula! {
    LimitFunds: "Single premium from the RfB that limits the rise", "§ 155(2) VAG";
    given net as "Z′", old_gross as "b₀", cap as "cap", loadings as "Δ", costs as "c", annuity as "a";
    "X" = max(0, net - max(0, net_of(old_gross + 12 * cap, loadings, costs))) * annuity
}

pub fn limit_rise(cover: &mut CoverBooks, limit: Limit, old_gross: Decimal) {
    let terms = cover.plan.terms;
    let rise = Rise {
        old_gross,
        net: cover.plan.net,
        loadings: terms.at(cover.age()).loadings,
        costs: terms.costs(cover.age()),
        annuity: cover.annuity(),
    };
    cover.report(Step::Rise(rise));
    if let Some(formula) = limit_funds(rise, limit) {
        let amount = cover.notes().work_unless(Decimal::ZERO, formula);
        cover.apply(Effect::Pay(Payment { tariff_reserve: amount, ..Payment::booked_as(Item::LimitFunds) }));
    }
}

impl Rise {
    /// What another limit would cost.
    pub fn single_premium(&self, limit: Limit) -> Decimal {
        limit_funds(*self, limit).map_or(Decimal::ZERO, Formula::value)
    }
}

/// Absent without a limit.
fn limit_funds(Rise { old_gross, net, loadings, costs, annuity }: Rise, limit: Limit) -> Option<LimitFunds> {
    let cap = monthly_cap(limit, old_gross)?;
    Some(LimitFunds { net, old_gross, cap, loadings, costs, annuity })
}

/// The most that the monthly premium may rise: the lower of the limit in euros and the limit as a rate.
fn monthly_cap(limit: Limit, old_gross: Decimal) -> Option<Decimal> {
    let by_rate = limit.max_increase_rate.map(|rate| Cents::of(old_gross / TWELVE).scaled_by(rate).euros());
    by_rate.into_iter().chain(limit.max_increase).min()
}
