//! What 1 January brings: the next band, the adult age or the senior age, on the basis that the cover has.

use super::{entry, expiring_credit, options, senior_age, standby_savings};
use crate::base::calendar::Age;
use crate::base::formula::Formula;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Plan, Standby};

pub fn begin(cover: &mut CoverBooks) {
    let age = cover.age();
    if let Some(Standby::Partial(insured)) = cover.standby {
        cover.apply(Effect::SetInsuredPlan(a_year_older(insured, age)));
    }
    if !cover.plan.saves(age - 1) {
        let leaves_band = cover.saves() || cover.plan.terms.exact_new_net(age) != cover.plan.net;
        if leaves_band {
            entry::start_as_new_business(cover);
            options::grant(cover);
            standby_savings::buy_annuity(cover);
        }
    } else if let Some(kept) = senior_age::kept_premium(&cover.plan, age) {
        cover.apply(Effect::SetNet { item: Item::LoadingChange, net: cover.notes().work(kept) });
    }
    expiring_credit::spend_without_heir(cover);
    cover.report(Step::Changed(Cause::NewYear));
}

/// The same for a plan that only sets a price.
fn a_year_older(plan: Plan, age: Age) -> Plan {
    if !plan.saves(age - 1) {
        return plan.with_net(plan.terms.new_net(age));
    }
    plan.with_net(senior_age::kept_premium(&plan, age).map_or(plan.net, Formula::value))
}
