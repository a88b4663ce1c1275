//! What 1 January brings: the next band, the adult age or the senior age, on the basis that the cover has.
//! Only a cover that has outgrown its training tariff, or is no longer free, moves to that day's.

use super::{entry, expiring_credit, senior_age, standby_price, tariff_change, training, turning_day};
use crate::base::calendar::Age;
use crate::base::formula::Formula;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Matter, Plan, Standby};

pub fn begin(cover: &mut CoverBooks) {
    let ends_partial_standby = follow_insured_plan(cover);
    let cause = if let Some(target) = successor(cover, cover.plan) {
        tariff_change::graduate(cover, target);
        Cause::Graduation
    } else {
        grow_older(cover);
        turning_day::arrive(cover).unwrap_or(if ends_partial_standby { Cause::Graduation } else { Cause::NewYear })
    };
    expiring_credit::spend_without_heir(cover);
    cover.report(Step::Changed(cause));
}

/// During a partial standby. Returns whether that has ended, because the insured tariff has expired.
fn follow_insured_plan(cover: &mut CoverBooks) -> bool {
    let Some(Standby::Partial(insured)) = cover.standby else { return false };
    let has_expired = !insured.terms.at(cover.age()).insurable;
    if has_expired {
        cover.notes().remark("The insured tariff has expired, so the cover goes on in the target", "our choice");
        cover.apply(Effect::EndStandby);
    } else {
        let older = successor(cover, insured).unwrap_or_else(|| a_year_older(insured, cover.age()));
        cover.apply(Effect::SetInsuredPlan(older));
    }
    has_expired
}

fn grow_older(cover: &mut CoverBooks) {
    let age = cover.age();
    if !cover.plan.saves(age - 1) {
        let leaves_band = cover.saves() || cover.plan.terms.exact_new_net(age) != cover.plan.net;
        if leaves_band {
            entry::start_anew(cover);
        }
    } else if let Some(kept) = senior_age::kept_premium(&cover.plan, age) {
        cover.apply(Effect::SetNet { item: Item::LoadingChange, net: cover.notes().work(kept) });
    }
}

/// The same for a plan that only sets a price.
fn a_year_older(plan: Plan, age: Age) -> Plan {
    if !plan.saves(age - 1) {
        return plan.with_net(plan.terms.new_net(age));
    }
    plan.with_net(senior_age::kept_premium(&plan, age).map_or(plan.net, Formula::value))
}

/// Absent if `plan` goes on. Where it should not but must, no event is to blame, so `check` warns.
fn successor<'a>(cover: &mut CoverBooks<'_, 'a>, plan: Plan<'a>) -> Option<Plan<'a>> {
    let offered = training::successor(cover, &plan, cover.rules())?;
    match offered.and_then(|target| standby_price::require_present(cover, &target).map(|()| target)) {
        Ok(target) => Some(target),
        Err(_) => {
            cover.apply(Effect::Doubt(Matter::StaysInTraining(plan.tariff.code.clone())));
            None
        }
    }
}
