//! Which rule an event calls, and in which states a cover takes it.

use super::{adjustment, amendment, entry, family, migration, reinstatement, single_premium, standby, tariff_change};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Change, Event, Held};
use crate::cover::observation::Notes;
use crate::cover::state::{Cover, End, Person};
use crate::tariff::Rules;

/// The cover that its first event brings into being. Nothing of it is booked yet.
pub fn new_cover<'a>(event: &Event, person: &Person, rules: &'a Rules, notes: Notes) -> Result<Cover<'a>, Held> {
    match &event.change {
        Change::Entry(entry) => entry::new_cover(event, entry, person, rules),
        Change::OpeningBalance(entry, opening) => migration::new_cover(event, entry, opening, person, rules, notes),
        _ => Err(Held::NoEntry),
    }
}

/// Whether a cover that exists already can take the event in its state.
pub fn admit(cover: &Cover, change: &Change) -> Result<(), Held> {
    match change {
        Change::Entry(_) | Change::OpeningBalance(..) => return Err(Held::AlreadyEntered),
        // Its own rule says which covers take it.
        Change::Reinstatement => return Ok(()),
        _ => {}
    }
    // On its last day a cover takes anything but a second exit.
    if let Some(end) = cover.exit
        && (!cover.in_force() || matches!(change, Change::Exit(_)))
    {
        return Err(Held::Ended(end.last_day));
    }
    let suits_standby = matches!(change, Change::PremiumAdjustment(_) | Change::StandbyEnd | Change::Exit(_));
    if cover.standby.is_some() && !suits_standby {
        return Err(Held::OnStandby);
    }
    Ok(())
}

pub fn apply(cover: &mut CoverBooks, event: &Event) -> Result<(), Held> {
    match &event.change {
        Change::Entry(entry) => entry::enter(cover, entry),
        Change::OpeningBalance(entry, _) => migration::migrate(cover, entry),
        Change::Reinstatement => reinstatement::reinstate(cover, event.effective)?,
        Change::TariffChange(change) => tariff_change::change(cover, change)?,
        Change::OptionExercise(tariff) => tariff_change::exercise_option(cover, tariff)?,
        Change::PremiumAdjustment(limit) => adjustment::adjust(cover, *limit)?,
        Change::SinglePremium(amount) => single_premium::take(cover, *amount)?,
        Change::Amendment(arrangement) => amendment::amend(cover, arrangement)?,
        Change::StandbyStart(request) => standby::start(cover, request)?,
        Change::StandbyEnd => standby::end(cover)?,
        Change::Exit(reason) => cover.apply(Effect::SetExit(End { last_day: cover.today, reason: *reason })),
        // The history has left out what it reverses.
        Change::Reversal(_) => {}
    }
    start_accrual(cover);
    if cover.person().has_attached_covers() {
        family::align(cover);
        for place in cover.person().attached_to(cover.place()) {
            start_accrual(&mut cover.other(place));
        }
    }
    Ok(())
}

/// In its first year, a cover accrues from the reserve that its first day's events leave.
fn start_accrual(cover: &mut CoverBooks) {
    if cover.accruing_since == cover.today {
        cover.apply(Effect::StartAccrual);
    }
}
