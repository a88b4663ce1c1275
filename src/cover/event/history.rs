//! A person's events in the order in which they apply, with reversals resolved.

use std::collections::{HashMap, HashSet};

use super::held::Held;
use super::typed::{Change, Event};
use crate::base::calendar::Date;
use crate::base::names::PersonId;

/// What reversals leave of an event.
#[derive(Clone, Debug, PartialEq)]
pub enum Standing {
    Stands,
    /// By the reversal at this place of the history.
    Reversed(usize),
    Held(Held),
}

#[derive(Clone, Debug)]
pub struct History {
    pub person: PersonId,
    events: Vec<Event>,
    /// One for each event, or empty if there is no reversal.
    standings: Vec<Standing>,
}

impl History {
    /// The order in which `events` come does not matter.
    pub fn new(person: PersonId, mut events: Vec<Event>) -> Self {
        events.sort_unstable_by(|left, right| (turn(left), &left.id).cmp(&(turn(right), &right.id)));
        let has_reversal = events.iter().any(|event| matches!(event.change, Change::Reversal(_)));
        let standings = if has_reversal { resolve_reversals(&events) } else { Vec::new() };
        Self { person, events, standings }
    }

    /// This history with further events.
    pub fn with(&self, more: impl IntoIterator<Item = Event>) -> Self {
        Self::new(self.person.clone(), self.events.iter().cloned().chain(more).collect())
    }

    /// This history as if it ended with `day`. Later reversals stay, since they say what never happened.
    pub fn until(&self, day: Date) -> Self {
        let kept = |event: &&Event| event.effective <= day || matches!(event.change, Change::Reversal(_));
        Self::new(self.person.clone(), self.events.iter().filter(kept).cloned().collect())
    }

    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Those that are not reversed, whether or not they fit.
    pub fn standing_events(&self) -> impl Iterator<Item = &Event> {
        let with_places = self.events.iter().enumerate();
        with_places.filter(|(place, _)| *self.standing(*place) == Standing::Stands).map(|(_, event)| event)
    }

    pub fn has_reversed(&self, id: &str) -> bool {
        let mut with_standings = self.events.iter().zip(&self.standings);
        with_standings.any(|(event, standing)| event.id.as_str() == id && matches!(standing, Standing::Reversed(_)))
    }

    /// Whether a reversal and the event that it names lie on different sides of the end of `day`.
    pub fn has_reversal_across(&self, day: Date) -> bool {
        let is_early = |event: &Event| event.effective <= day;
        let named_sides: HashSet<_> = self
            .events
            .iter()
            .filter_map(|event| match &event.change {
                Change::Reversal(id) => Some((id, is_early(event))),
                _ => None,
            })
            .collect();
        self.events.iter().any(|event| named_sides.contains(&(&event.id, !is_early(event))))
    }

    /// Whether no later event has the same day, `seq` and rank.
    pub fn ends_turn(&self, place: usize) -> bool {
        self.events.get(place + 1).is_none_or(|next| turn(next) != turn(&self.events[place]))
    }

    pub fn standing(&self, place: usize) -> &Standing {
        self.standings.get(place).unwrap_or(&Standing::Stands)
    }
}

/// The events of one turn apply in the order of their ids. An attached cover comes after its main cover.
fn turn(event: &Event) -> (Date, i64, u8) {
    let rank = match event.change {
        Change::Entry(_) | Change::OpeningBalance(..) | Change::Reinstatement => {
            u8::from(event.change.part_of().is_some())
        }
        Change::StandbyEnd => 2,
        Change::PremiumAdjustment(_) => 3,
        Change::TariffChange(_) | Change::OptionExercise(_) => 4,
        Change::Amendment(_) => 5,
        Change::SinglePremium(_) => 6,
        Change::StandbyStart(_) => 7,
        Change::Exit(_) => 8,
        Change::Reversal(_) => 9,
    };
    (event.effective, event.seq, rank)
}

/// A reversal can itself be reversed, so each is decided only after all that name it. Those never decided form a circle.
fn resolve_reversals(events: &[Event]) -> Vec<Standing> {
    let places: HashMap<_, _, foldhash::fast::RandomState> =
        events.iter().enumerate().map(|(place, event)| ((&event.id, &event.cover), place)).collect();
    let mut standings = vec![Standing::Stands; events.len()];
    let mut targets = vec![None; events.len()];
    let mut undecided_reversers = vec![0_u32; events.len()];
    for (place, event) in events.iter().enumerate() {
        let Change::Reversal(id) = &event.change else { continue };
        targets[place] = places.get(&(id, &event.cover)).copied();
        match targets[place] {
            Some(target) => undecided_reversers[target] += 1,
            None => standings[place] = Standing::Held(Held::NothingToReverse(id.clone())),
        }
    }
    let mut decided: Vec<_> = (0..events.len()).filter(|&place| undecided_reversers[place] == 0).collect();
    while let Some(place) = decided.pop() {
        let Some(target) = targets[place] else { continue };
        if standings[place] == Standing::Stands {
            standings[target] = Standing::Reversed(place);
        }
        undecided_reversers[target] -= 1;
        if undecided_reversers[target] == 0 {
            decided.push(target);
        }
    }
    for (standing, undecided) in standings.iter_mut().zip(undecided_reversers) {
        if undecided > 0 && *standing == Standing::Stands {
            *standing = Standing::Held(Held::CircularReversal);
        }
    }
    standings
}
