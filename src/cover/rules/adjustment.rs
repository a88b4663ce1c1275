//! A premium adjustment (Beitragsanpassung, § 11 KVAV, § 155 VAG): the cover moves to its tariff's basis in force.

use rust_decimal::Decimal;

use super::{conversion, discount, entry, fund_use, limit, offer, rounding, standby_price, year_end};
use crate::base::formula::formula;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Held, Limit};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Cover, Plan, Standby};

formula! {
    SharedLimit: "Share of the limit among the layers", "technical basis";
    given max_increase as "max_increase", units as "units", total as "all units";
    "cap" = max_increase * units / total
}

/// The plans that a cover is adjusted to.
struct Targets<'a> {
    own: Plan<'a>,
    /// During a partial standby.
    insured: Option<Plan<'a>>,
}

/// The cover and each of its layers.
pub fn adjust(cover: &mut CoverBooks, limit: Limit) -> Result<(), Held> {
    let own = targets(cover)?;
    let mut layers = Vec::new();
    let mut total = cover.plan.terms.units();
    for place in cover.person().layers_of(cover.place()) {
        let layer = &cover.person()[place];
        layers.push((place, targets(layer)?));
        total += layer.plan.terms.units();
    }
    carry_out(cover, own, limit, total);
    for (place, targets) in layers {
        carry_out(&mut cover.other(place), targets, limit, total);
    }
    Ok(())
}

/// Absent for a dormant cover.
fn targets<'a>(cover: &Cover<'a>) -> Result<Option<Targets<'a>>, Held> {
    if cover.lies_dormant() {
        return Ok(None);
    }
    let own = offer::renewed(cover, &cover.plan)?;
    standby_price::require_present(cover, &own)?;
    Ok(Some(Targets { own, insured: adjusted_insured_plan(cover)? }))
}

fn carry_out<'a>(cover: &mut CoverBooks<'_, 'a>, targets: Option<Targets<'a>>, limit: Limit, all_units: Decimal) {
    let Some(Targets { own, insured }) = targets else {
        cover.notes().remark("A dormant cover is adjusted when it resumes", "§ 193(9) VVG");
        return;
    };
    cover.report(Step::Adjusting);
    if let Some(insured) = insured {
        cover.apply(Effect::SetInsuredPlan(insured));
    }
    cover.explain(year_end::explain_reserve);
    if !cover.saves() {
        cover.apply(Effect::Rebase(own));
        entry::start_as_new_business(cover);
    } else if cover.is_on_risk_standby() {
        // Its reserve is converted when the standby ends.
        cover.apply(Effect::Rebase(own));
    } else {
        convert(cover, own, share_of(limit, cover, all_units));
    }
    cover.report(Step::Changed(Cause::Adjustment));
}

fn share_of(limit: Limit, cover: &CoverBooks, total: Decimal) -> Limit {
    let units = cover.plan.terms.units();
    let Some(max_increase) = limit.max_increase.filter(|_| units != total) else { return limit };
    Limit { max_increase: Some(cover.notes().work(SharedLimit { max_increase, units, total })), ..limit }
}

/// The funds pay for the rise first, and then the RfB for what is still above the limit.
fn convert<'a>(cover: &mut CoverBooks<'_, 'a>, target: Plan<'a>, limit: Limit) {
    let replaced_gross = limit.discount_until.and_then(|_| discount::replace(cover));
    let mut conversion = conversion::for_adjustment(&cover.plan, target.spec(), cover.age(), cover.real_age());
    conversion.old_gross = replaced_gross.unwrap_or(conversion.old_gross);
    discount::keep(cover, &target, &mut conversion);

    let converted = conversion.onto(target.terms, cover.age(), cover.notes());
    cover.apply(Effect::Rebase(target.with_net(converted.keeping_reserve)));
    conversion::carry_out(cover, &converted);
    if !cover.is_on_partial_standby() {
        fund_use::pay_for_rise(cover, conversion.old_gross);
        limit::limit_rise(cover, limit, conversion.old_gross);
    }
    rounding::settle(cover, Item::Rounding);
}

/// The plan that only sets a price during a partial standby. Absent for any other cover.
pub fn adjusted_insured_plan<'a>(cover: &Cover<'a>) -> Result<Option<Plan<'a>>, Held> {
    let Some(Standby::Partial(insured)) = &cover.standby else { return Ok(None) };
    let age = cover.age();
    let target = offer::renewed(cover, insured)?;
    standby_price::require_present(cover, &target)?;
    if !insured.saves(age) {
        return Ok(Some(target.with_net(target.terms.new_net(age))));
    }
    let conversion = conversion::for_adjustment(insured, target.spec(), age, cover.real_age());
    Ok(Some(conversion::price_only(conversion, target, age)))
}
