//! Notes what each cover takes from the funds and the RfB through the new events.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::preview::Sums;
use crate::base::calendar::Year;
use crate::base::money::Tally;
use crate::base::names::{CoverId, EventId};
use crate::cover::{Cause, Cover, Event, Item, Observer, Outcome, Rise, Step};

#[derive(Default)]
pub struct Watched {
    pub sums: Sums,
    /// Absent where no limit can apply.
    pub rise: Option<Rise>,
    is_adjusted: bool,
}

pub struct Watcher {
    year: Year,
    ids: Vec<EventId>,
    /// Whether the fold is applying one of those events.
    is_watching: bool,
    covers: BTreeMap<CoverId, Watched>,
}

impl Watcher {
    pub fn new(year: Year, ids: Vec<EventId>) -> Self {
        Self { year, ids, is_watching: false, covers: BTreeMap::new() }
    }

    /// Absent if none of the events has adjusted the cover.
    pub fn of(&self, cover: &Cover<'_>) -> Option<&Watched> {
        self.covers.get(cover.id()).filter(|watched| watched.is_adjusted)
    }
}

impl Observer for Watcher {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn event_begins(&mut self, event: &Event) {
        self.is_watching = self.ids.contains(&event.id);
    }

    fn event_ends(&mut self, _event: &Event, _outcome: Outcome<'_>, _cover: Option<&Cover<'_>>) {
        self.is_watching = false;
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if !self.is_watching {
            return;
        }
        let Watched { sums, rise, is_adjusted } = self.covers.entry(cover.id().clone()).or_default();
        match step {
            Step::Changed(Cause::Adjustment) => *is_adjusted = true,
            Step::Rise(reported) => *rise = Some(reported),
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
