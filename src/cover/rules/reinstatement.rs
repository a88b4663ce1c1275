//! An ended cover comes back with what it had released (Wiederinkraftsetzung). All of it is our choice.

use chrono::Datelike;

use super::dormancy::{self, Resumption};
use super::{adjustment, attachment, training};
use crate::base::calendar::{Date, Year, anniversary};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{ExitReason, Held};
use crate::cover::observation::{Cause, Step};
use crate::cover::state::{Cover, Matter, Presence};

/// `check` warns of a later one.
const USUAL_YEARS: Year = 3;

pub fn reinstate(cover: &mut CoverBooks, day: Date) -> Result<(), Held> {
    let last_day = last_day(cover).ok_or(Held::NotReinstatable)?;
    attachment::require(cover.person(), cover, cover.tariff(), None)?;
    let mut back = Cover::clone(cover);
    back.come_back_on(day);
    let mut resumption = Resumption::of(&back)?;
    // It may have come of age, or outgrown its training tariff, in the meantime.
    resumption.old_gross = resumption.old_gross.filter(|_| cover.saves());
    if let Some(successor) = training::successor(&back, &resumption.target, cover.rules()) {
        resumption.target = successor?;
    }
    if cover.saves() && !resumption.target.saves(back.age()) {
        return Err(Held::ReserveWouldBeLost(cover.plan.tariff.code.clone()));
    }
    let insured = adjustment::adjusted_insured_plan(&back)?;

    cover
        .notes()
        .remark(format_args!("What was released after {last_day} returns, without interest or options"), "our choice");
    cover.apply(Effect::Reinstate { day, plan: resumption.target });
    dormancy::resume(cover, resumption);
    if let Some(insured) = insured {
        cover.apply(Effect::SetInsuredPlan(insured));
    }
    if day > anniversary(last_day, last_day.year() + USUAL_YEARS) {
        cover.apply(Effect::Doubt(Matter::LateReinstatement));
    }
    cover.report(Step::Changed(Cause::Reinstatement));
    Ok(())
}

/// Absent unless the cover has ended in a way that can be undone.
fn last_day(cover: &Cover) -> Option<Date> {
    let end = cover.exit.filter(|_| cover.presence == Presence::Released)?;
    matches!(end.reason, ExitReason::Lapse | ExitReason::Insurer | ExitReason::Other).then_some(end.last_day)
}
