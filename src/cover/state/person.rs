//! A person: all covers, ended ones too, and the events that did not fit.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use super::cover::CoverState;
use super::{Cover, Doubt, Plan};
use crate::base::calendar::{Date, Year};
use crate::base::names::{CoverId, EventId};
use crate::cover::event::{Event, EventType, Held};

/// An event that is left out of the calculation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HeldEvent {
    pub id: EventId,
    pub cover: CoverId,
    pub event_type: EventType,
    pub effective: Date,
    pub reason: Held,
}

impl HeldEvent {
    pub fn new(event: &Event, reason: Held) -> Self {
        Self {
            id: event.id.clone(),
            cover: event.cover.clone(),
            event_type: event.change.event_type(),
            effective: event.effective,
            reason,
        }
    }
}

/// The covers in force are all in the same year. Within it, each has paid its premiums up to its own `today`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PersonState<P> {
    /// Sorted by id. Those that are gone stay, so that their ids are not used again.
    pub(super) covers: Vec<CoverState<P>>,
    pub held: Vec<HeldEvent>,
    pub doubts: Vec<Doubt>,
}

/// A person who is being folded.
pub type Person<'a> = PersonState<Plan<'a>>;

/// Where a cover stands among the person's, until another one is added.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place(usize);

impl<'a> Person<'a> {
    pub fn new() -> Self {
        Self { covers: Vec::new(), held: Vec::new(), doubts: Vec::new() }
    }

    /// The covers in force, by id.
    pub fn covers(&self) -> impl Iterator<Item = &Cover<'a>> {
        self.covers.iter().filter(|cover| cover.in_force())
    }

    /// Also those that are gone, in the state in which they left.
    pub fn all_covers(&self) -> &[Cover<'a>] {
        &self.covers
    }

    /// Of all covers, also those that are gone.
    pub fn places(&self) -> impl Iterator<Item = Place> + use<> {
        (0..self.covers.len()).map(Place)
    }

    pub fn find(&self, id: &CoverId) -> Option<Place> {
        let place = self.covers.partition_point(|cover| cover.id < *id);
        let is_there = self.covers.get(place).is_some_and(|cover| cover.id == *id);
        is_there.then_some(Place(place))
    }

    /// Absent if no cover is in force.
    pub fn year(&self) -> Option<Year> {
        self.covers().next().map(|cover| cover.year)
    }

    pub fn add(&mut self, cover: Cover<'a>) -> Place {
        let place = self.covers.partition_point(|other| other.id < cover.id);
        self.covers.insert(place, cover);
        Place(place)
    }
}

impl<'a> Index<Place> for Person<'a> {
    type Output = Cover<'a>;

    fn index(&self, place: Place) -> &Cover<'a> {
        &self.covers[place.0]
    }
}

impl<'a> IndexMut<Place> for Person<'a> {
    fn index_mut(&mut self, place: Place) -> &mut Cover<'a> {
        &mut self.covers[place.0]
    }
}
