//! A premium adjustment (Beitragsanpassung, § 11 KVAV, § 155 VAG): the cover moves to its tariff's basis in force.

use super::{conversion, entry, fund_use, limit, offer, rounding, standby_price, year_end};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Held, Limit};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Cover, Plan, Standby};

pub fn adjust(cover: &mut CoverBooks, limit: Limit) -> Result<(), Held> {
    let target = offer::renewed(cover, &cover.plan)?;
    standby_price::require_present(cover, &target)?;
    if let Some(Standby::Partial(insured)) = cover.standby {
        cover.apply(Effect::SetInsuredPlan(adjusted_insured_plan(cover, &insured)?));
    }
    cover.explain(year_end::explain_reserve);
    if !cover.saves() {
        cover.apply(Effect::Rebase(target));
        entry::start_as_new_business(cover);
    } else if cover.is_on_risk_standby() {
        // Its reserve is converted when the standby ends.
        cover.apply(Effect::Rebase(target));
    } else {
        convert(cover, target, limit);
    }
    cover.report(Step::Changed(Cause::Adjustment));
    Ok(())
}

/// The funds pay for the rise first, and then the RfB for what is still above the limit.
fn convert<'a>(cover: &mut CoverBooks<'_, 'a>, target: Plan<'a>, limit: Limit) {
    let conversion = conversion::for_adjustment(&cover.plan, target.spec(), cover.age(), cover.real_age());
    let converted = conversion.onto(target.terms, cover.age(), cover.notes());
    cover.apply(Effect::Rebase(target.with_net(converted.keeping_reserve)));
    conversion::carry_out(cover, &converted);
    if !matches!(cover.standby, Some(Standby::Partial(_))) {
        fund_use::pay_for_rise(cover, conversion.old_gross);
        limit::limit_rise(cover, limit, conversion.old_gross);
    }
    rounding::settle(cover, Item::Rounding);
}

/// The plan that only sets a price during a partial standby.
fn adjusted_insured_plan<'a>(cover: &Cover, insured: &Plan<'a>) -> Result<Plan<'a>, Held> {
    let age = cover.age();
    let target = offer::renewed(cover, insured)?;
    standby_price::require_present(cover, &target)?;
    if !insured.saves(age) {
        return Ok(target.with_net(target.terms.new_net(age)));
    }
    let conversion = conversion::for_adjustment(insured, target.spec(), age, cover.real_age());
    Ok(conversion::price_only(conversion, target, age))
}
