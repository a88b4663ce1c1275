//! Which rule an event calls, and in which states a cover takes it.

use super::{adjustment, amendment, entry, migration, single_premium, standby, tariff_change};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Change, Event, Held};
use crate::cover::state::{Cover, End, Person};
use crate::tariff::Rules;

/// The empty cover that the first event of a cover brings into being.
pub fn new_cover<'a>(event: &Event, person: &Person, rules: &'a Rules) -> Result<Cover<'a>, Held> {
    match &event.change {
        Change::Entry(entry) => entry::new_cover(event, entry, person, rules),
        Change::OpeningBalance(entry, opening) => migration::new_cover(event, entry, opening, rules),
        _ => Err(Held::NoEntry),
    }
}

/// Whether a cover that exists already can take the event in its state.
pub fn admit(cover: &Cover, change: &Change) -> Result<(), Held> {
    if matches!(change, Change::Entry(_) | Change::OpeningBalance(..)) {
        return Err(Held::AlreadyEntered);
    }
    // On its last day a cover takes anything but a second exit.
    if let Some(end) = cover.exit
        && (cover.gone || matches!(change, Change::Exit(_)))
    {
        return Err(Held::Ended(end.last_day));
    }
    let suits_standby = matches!(change, Change::PremiumAdjustment(_) | Change::StandbyEnd | Change::Exit(_));
    if cover.standby.is_some() && !suits_standby {
        return Err(Held::OnStandby);
    }
    Ok(())
}

pub fn apply(cover: &mut CoverBooks, change: &Change) -> Result<(), Held> {
    match change {
        Change::Entry(entry) => entry::enter(cover, entry),
        Change::OpeningBalance(entry, opening) => migration::migrate(cover, entry, opening),
        Change::TariffChange(change) => tariff_change::change(cover, change)?,
        Change::OptionExercise(tariff) => tariff_change::exercise_option(cover, tariff)?,
        Change::PremiumAdjustment(limit) => adjustment::adjust(cover, *limit)?,
        Change::SinglePremium(amount) => single_premium::take(cover, *amount)?,
        Change::Amendment(amendment) => amendment::amend(cover, amendment)?,
        Change::StandbyStart(request) => standby::start(cover, request)?,
        Change::StandbyEnd => standby::end(cover)?,
        Change::Exit(reason) => cover.apply(Effect::SetExit(End { last_day: cover.today, reason: *reason })),
        // The history has left out what it reverses.
        Change::Reversal(_) => {}
    }
    // In its first year, a cover accrues from the reserve that its first day's events leave.
    if cover.start.day == cover.today {
        cover.apply(Effect::StartAccrual);
    }
    Ok(())
}
