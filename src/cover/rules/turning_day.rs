//! The days within a year on which a premium changes without an event.

use chrono::Datelike;

use super::{dormancy, free_cover, fund_use, premium_cap};
use crate::base::calendar::{Date, day_after};
use crate::cover::books::CoverBooks;
use crate::cover::observation::Cause;
use crate::cover::state::Cover;
use crate::tariff::Rules;

/// Whether the first of each month may bring another premium: by a draw, or by funds that wait to be spent.
pub fn changes_monthly(cover: &Cover) -> bool {
    cover.emergency_plan().is_some() || fund_use::may_spend_remaining(cover)
}

/// The first after the cover's today, if its year has one.
pub fn next(cover: &Cover, rules: &Rules) -> Option<Date> {
    next_of_plan(cover).into_iter().chain(premium_cap::next_day(cover, rules)).min()
}

/// The same without the days on which only the cap changes.
#[inline]
pub fn next_of_plan(cover: &Cover) -> Option<Date> {
    let day = cover.add_ons.free_until.map(day_after).or_else(|| dormancy::next_basis(cover))?;
    (day.year() == cover.year && day > cover.today).then_some(day)
}

/// At the start of such a day, or of a year. Absent if the plan stays as it is.
pub fn arrive(cover: &mut CoverBooks) -> Option<Cause> {
    dormancy::follow_basis(cover);
    free_cover::end_if_due(cover).then_some(Cause::StartsPaying)
}
