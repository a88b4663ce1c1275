//! The covers that the events say are in force, and that the fold does not have because events are held.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::base::calendar::Date;
use crate::base::names::{CoverId, TariffCode};
use crate::base::pack::packed_fields;
use crate::cover::event::{Change, Event, EventType, Held, History};
use crate::cover::state::{HeldEvent, Person};

/// Why a cover is left out.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Omission {
    /// The one that it entered; absent if it has no entry.
    pub tariff: Option<TariffCode>,
    /// The code of the reason for which its event is held.
    pub reason: Cow<'static, str>,
}

packed_fields!(Omission { tariff, reason });

impl Omission {
    /// Only this reason comes with time passing alone.
    pub fn is_beyond_limit(&self) -> bool {
        self.reason == Held::BeyondLimit(Date::MIN).code()
    }
}

/// One for each such cover at the end of `day`, up to which `person` is folded.
pub fn omissions(history: &History, person: &Person<'_>, day: Date) -> Vec<Omission> {
    let mut missing: Vec<_> = person.held.iter().filter(|held| keeps_cover_out(held, person)).collect();
    // A held entry says more than the events that are held for lack of it.
    missing.sort_by_key(|held| (&held.cover, held.reason == Held::NoEntry));
    missing.dedup_by_key(|held| &held.cover);
    missing.retain(|held| is_said_to_be_in_force(history, &held.cover, day));
    let omission = |held: &HeldEvent| {
        let event = history.events().iter().find(|event| event.id == held.id);
        let tariff = event.and_then(|event| event.change.entry()).map(|entry| entry.tariff.clone());
        Omission { tariff, reason: held.reason.code().into() }
    };
    missing.into_iter().map(omission).collect()
}

/// If not, [`omissions`] finds none, whatever the history says.
pub fn may_leave_out(person: &Person<'_>) -> bool {
    person.held.iter().any(|held| keeps_cover_out(held, person))
}

fn keeps_cover_out(held: &HeldEvent, person: &Person<'_>) -> bool {
    if matches!(held.reason, Held::BeyondLimit(_)) {
        return true;
    }
    let is_start = matches!(held.event_type, EventType::Entry | EventType::OpeningBalance);
    match person.find(&held.cover) {
        None => is_start || held.reason == Held::NoEntry,
        // A new cover under the id of one that has ended.
        Some(place) => {
            let cover = &person[place];
            is_start && !cover.in_force() && cover.end().is_some_and(|end| end.last_day < held.effective)
        }
    }
}

/// A cover with events but without any entry counts too: its entry has not arrived, or was refused.
fn is_said_to_be_in_force(history: &History, cover: &CoverId, day: Date) -> bool {
    let is_start = |event: &Event| event.cover == *cover && event.change.entry().is_some();
    let said = || history.standing_events().filter(move |event| event.effective <= day);
    let has_begun = said().any(is_start) || !history.events().iter().any(is_start);
    let is_merged = said().any(|event| merges(event, cover));
    let main = said().filter(|event| event.cover == *cover).filter_map(|event| event.change.part_of()).last();
    let has_left = |cover: &CoverId| {
        let turns = said().filter(|event| event.cover == *cover).filter_map(|event| leaves_before(event, day));
        turns.last().unwrap_or(false)
    };
    has_begun && !is_merged && !has_left(cover) && !main.is_some_and(has_left)
}

fn merges(event: &Event, cover: &CoverId) -> bool {
    matches!(&event.change, Change::TariffChange(change) if change.from_covers.contains(cover))
}

/// Absent for an event that neither ends a cover nor begins it.
fn leaves_before(event: &Event, day: Date) -> Option<bool> {
    match event.change {
        Change::Exit(_) => Some(event.effective < day),
        Change::Entry(_) | Change::OpeningBalance(..) | Change::Reinstatement => Some(false),
        _ => None,
    }
}
