//! Children are free in compulsory care (§§ 110(1) no. 2f, (3) no. 6, 25(2) SGB XI). They have no premium and no
//! reserve until the day after `free_until`, and then start as new business (our choice).

use rust_decimal::Decimal;

use super::{entry, offer, standby_price};
use crate::base::calendar::{Date, year_end};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{AddOns, Held};
use crate::cover::state::{Cover, Matter, Plan};
use crate::tariff::{Line, Pricing};

/// Whether a cover that exists can be free in `plan` until `last_day`.
pub fn require(cover: &Cover, plan: &Plan, last_day: Date) -> Result<(), Held> {
    if plan.tariff.line != Line::CareCompulsory {
        return if last_day < cover.today { Ok(()) } else { Err(Held::FreeOutsideCare) };
    }
    let has_reserve = cover.saves() || plan.saves(cover.age()) || !cover.holdings().total().is_zero();
    if has_reserve { Err(Held::FreeWithReserve) } else { Ok(()) }
}

/// After `free_until` was named or has passed.
pub fn follow_last_day(cover: &mut CoverBooks) {
    match cover.add_ons.free_until {
        Some(_) if !cover.is_free() => {
            let terms = cover.plan.terms.priced(Pricing::Free);
            cover.apply(Effect::Rebase(Plan { terms, net: Decimal::ZERO, ..cover.plan }));
        }
        None if cover.is_free() => start_paying(cover),
        _ => {}
    }
}

/// At the start of a day. Returns whether the free cover has ended.
pub fn end_if_due(cover: &mut CoverBooks) -> bool {
    let is_due = cover.add_ons.free_until.is_some_and(|last_day| last_day < cover.today);
    if is_due {
        cover.apply(Effect::SetAddOns(AddOns { free_until: None, ..cover.add_ons }));
        start_paying(cover);
    }
    is_due
}

fn start_paying(cover: &mut CoverBooks) {
    let Ok(plan) = paying_plan(cover) else {
        // No event is to blame. `check` warns, and the new year tries again.
        cover.apply(Effect::SetAddOns(AddOns { free_until: Some(year_end(cover.year)), ..cover.add_ons }));
        cover.apply(Effect::Doubt(Matter::StaysFree(cover.plan.tariff.code.clone())));
        return;
    };
    cover.apply(Effect::Rebase(plan));
    entry::start_anew(cover);
    cover.apply(Effect::RestartAccrual);
}

fn paying_plan<'a>(cover: &Cover<'a>) -> Result<Plan<'a>, Held> {
    let plan = offer::renewed(cover, &cover.plan)?;
    standby_price::require_present(cover, &plan)?;
    Ok(plan)
}
