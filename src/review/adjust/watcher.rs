//! Notes what each of the new events takes from the funds and the RfB.

use std::ops::RangeInclusive;

use super::preview::Sums;
use crate::base::calendar::Year;
use crate::base::money::Tally;
use crate::base::names::EventId;
use crate::cover::{Cover, Event, Item, Observer, Outcome, Rise, Step};

pub struct Watched {
    pub id: EventId,
    pub sums: Sums,
}

pub struct Watcher {
    year: Year,
    /// The place of the event that the fold is applying, if it is a watched one.
    current: Option<usize>,
    pub events: Vec<Watched>,
    pub rises: Vec<Rise>,
}

impl Watcher {
    pub fn new(year: Year, ids: impl Iterator<Item = EventId>) -> Self {
        let events = ids.map(|id| Watched { id, sums: Sums::default() }).collect();
        Self { year, current: None, events, rises: Vec::new() }
    }
}

impl Observer for Watcher {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn event_begins(&mut self, event: &Event) {
        self.current = self.events.iter().position(|watched| watched.id == event.id);
    }

    fn event_ends(&mut self, _event: &Event, _outcome: Outcome<'_>, _cover: Option<&Cover<'_>>) {
        self.current = None;
    }

    fn step(&mut self, _cover: &Cover<'_>, step: Step<'_>) {
        let Some(place) = self.current else { return };
        let sums = &mut self.events[place].sums;
        match step {
            Step::Rise(rise) => self.rises.push(rise),
            Step::FundsUsed(used) => {
                sums.surcharge_fund = Tally::of(used.from_surcharge_fund);
                sums.credit_fund = Tally::of(used.from_credit_fund);
            }
            Step::Booking(Item::LimitFunds, _, amount) => {
                sums.rfb = Tally::of(amount);
                sums.limited = 1;
            }
            _ => {}
        }
    }
}
