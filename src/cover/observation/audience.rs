//! Several observers of one fold.

use std::ops::RangeInclusive;

use super::{Observer, Outcome, Step};
use crate::base::calendar::Year;
use crate::cover::event::Event;
use crate::cover::state::Cover;

struct Listener<'o> {
    observer: &'o mut dyn Observer,
    years: RangeInclusive<Year>,
}

/// Each gets the steps of its own years. If one wants a year's split, the other hears it too.
pub struct Audience<'o>([Listener<'o>; 2]);

impl<'o> Audience<'o> {
    pub fn new(observers: [&'o mut dyn Observer; 2]) -> Self {
        Self(observers.map(|observer| Listener { years: observer.years(), observer }))
    }
}

impl Observer for Audience<'_> {
    fn years(&self) -> RangeInclusive<Year> {
        let Self([first, second]) = self;
        *first.years.start().min(second.years.start())..=*first.years.end().max(second.years.end())
    }

    fn wants_split(&self, year: Year) -> bool {
        let Self(listeners) = self;
        listeners.iter().any(|listener| listener.years.contains(&year) && listener.observer.wants_split(year))
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let Self(listeners) = self;
        for listener in listeners.iter_mut().filter(|listener| listener.years.contains(&cover.year)) {
            listener.observer.step(cover, step.clone());
        }
    }

    fn event_begins(&mut self, event: &Event) {
        let Self(listeners) = self;
        for listener in listeners {
            listener.observer.event_begins(event);
        }
    }

    fn event_ends(&mut self, event: &Event, outcome: Outcome<'_>, cover: Option<&Cover<'_>>) {
        let Self(listeners) = self;
        for listener in listeners {
            listener.observer.event_ends(event, outcome, cover);
        }
    }
}
