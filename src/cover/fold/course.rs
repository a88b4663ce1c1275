//! Time passes for a person: premiums fall due, years close and open, and covers reach their last day.
//!
//! All covers change the year together, so a rule of 31 December or 1 January can see the others in the same year.

use chrono::Datelike;

use super::months::Collector;
use super::overflow;
use super::position::{CoverPosition, Position};
use crate::base::calendar::{Date, Year, first_month_from, first_of, is_year_end, year_end};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::ExitReason;
use crate::cover::observation::{Context, Step, TransferValue};
use crate::cover::rules::{self, exit, expiring_credit, heir, new_year, shared_cap, transfer_value};
use crate::cover::state::{Cover, End, MONTH_AFTER_DECEMBER, Person, Place};
use crate::tariff::Line;

#[derive(Clone)]
pub struct Course<'a> {
    pub person: Person<'a>,
    pub collector: Collector,
}

struct Leaver {
    place: Place,
    end: End,
}

/// A transfer value, and the line in which it is paid.
pub struct Takeaway {
    pub line: Line,
    pub value: TransferValue,
}

impl<'a> Course<'a> {
    pub fn new(person: Person<'a>) -> Self {
        Self { person, collector: Collector::default() }
    }

    /// Moves the person into the year of `day`, and releases the covers whose last day lies before it.
    pub fn pass_to(&mut self, day: Date, cx: &mut Context<'a, '_>) {
        while let Some(last_day) = self.first_last_day()
            && last_day < day
        {
            self.pass_years(last_day.year(), cx);
            self.end_covers(last_day, cx);
        }
        self.pass_years(day.year(), cx);
    }

    /// Moves one cover within its year to the start of `day`, before that day's events.
    pub fn begin_day(&mut self, place: Place, day: Date, cx: &mut Context<'a, '_>) {
        if self.person[place].in_force() {
            self.collect_before(first_month_from(day), place, day, cx);
        }
    }

    /// The same to the end of `day`, with its premium if it is the first of a month.
    pub fn finish_day(&mut self, place: Place, day: Date, cx: &mut Context<'a, '_>) {
        self.begin_day(place, day, cx);
        if self.person[place].in_force() {
            self.collect_before(day.month() + 1, place, day, cx);
        }
    }

    /// Takes every cover in force to the end of 31 December, even one that is to leave before.
    pub fn close_year(&mut self, cx: &mut Context<'a, '_>) {
        let Some(day) = self.person.year().map(year_end) else { return };
        for place in self.person.places() {
            if self.person[place].is_open() {
                self.collect_before(MONTH_AFTER_DECEMBER, place, day, cx);
            }
        }
        // These close first, since another cover's fund may take their direct credit.
        self.close_covers(expiring_credit::applies, cx);
        self.close_covers(|_| true, cx);
    }

    /// One for each cover in force. Their ends are those of closing the year now.
    pub fn into_positions(mut self, cx: &mut Context<'a, '_>) -> Vec<CoverPosition> {
        let position =
            |cover: &Cover| CoverPosition { cover: cover.id.clone(), position: Position::new(cover, cx.rules) };
        let mut positions: Vec<_> = self.person.covers().map(position).collect();
        let were_free: Vec<_> = self.person.covers().map(Cover::is_free).collect();
        self.close_year(cx);
        for ((entry, cover), was_free) in positions.iter_mut().zip(self.person.covers()).zip(were_free) {
            entry.position.set_end(cover, was_free);
        }
        positions
    }

    /// Tells an observer the balances of a year that was closed without it.
    pub fn report_closed(&self, cx: &mut Context<'a, '_>) {
        for cover in self.person.covers() {
            if let Some(balance) = cover.closed {
                cx.report(cover, Step::Closed(balance));
            }
        }
    }

    /// What would be paid if all covers left for another insurer with the 31 December that has been closed.
    pub fn leave_by_transfer(mut self, last_day: Date, cx: &mut Context<'a, '_>) -> Vec<Takeaway> {
        let leavers: Vec<_> = self.person.places().filter(|&place| self.person[place].in_force()).collect();
        for &place in &leavers {
            let end = End { last_day, reason: ExitReason::Transfer };
            CoverBooks::open(&mut self.person, place, cx).apply(Effect::SetExit(end));
        }
        self.open_year(cx);
        let partings = transfer_value::of(&self.person, &leavers, last_day, cx).into_iter();
        partings
            .filter_map(|parting| {
                Some(Takeaway { line: self.person[parting.place].tariff().line, value: parting.value? })
            })
            .collect()
    }

    fn close_covers(&mut self, is_chosen: impl Fn(&Cover) -> bool, cx: &mut Context<'a, '_>) {
        for place in self.person.places() {
            if self.person[place].is_open() && is_chosen(&self.person[place]) {
                rules::year_end::close(&mut CoverBooks::open(&mut self.person, place, cx));
            }
        }
    }

    fn collect_before(&mut self, month: u32, place: Place, today: Date, cx: &mut Context<'a, '_>) {
        let Some(main) = shared_cap::holder(&self.person, place) else {
            self.collector.advance(today, month, &mut CoverBooks::open(&mut self.person, place, cx));
            return;
        };
        for earlier in self.person[main].next_month..month {
            self.collect_under_one_cap(earlier + 1, main, first_of(today.year(), earlier), cx);
        }
        self.collect_under_one_cap(month, main, today, cx);
    }

    /// What the attached covers pay in a month decides the main cover's cap, so they go first.
    fn collect_under_one_cap(&mut self, month: u32, main: Place, today: Date, cx: &mut Context<'a, '_>) {
        for place in shared_cap::sharers(&self.person, main) {
            self.collector.advance(today, month, &mut CoverBooks::open(&mut self.person, place, cx));
        }
        let mut main = CoverBooks::open(&mut self.person, main, cx);
        shared_cap::renew(&mut main);
        self.collector.advance(today, month, &mut main);
    }

    fn renew_shared_caps(&mut self, cx: &mut Context<'a, '_>) {
        for place in self.person.places() {
            if self.person[place].cap_taken.is_some() && self.person[place].stays() {
                shared_cap::renew(&mut CoverBooks::open(&mut self.person, place, cx));
            }
        }
    }

    fn pass_years(&mut self, until: Year, cx: &mut Context<'a, '_>) {
        while self.person.year().is_some_and(|year| year < until) {
            self.close_year(cx);
            self.open_year(cx);
            self.begin_year(cx);
        }
    }

    fn open_year(&mut self, cx: &mut Context<'a, '_>) {
        for place in self.person.places() {
            if self.person[place].in_force() {
                CoverBooks::open(&mut self.person, place, cx).apply(Effect::OpenYear);
            }
        }
    }

    fn begin_year(&mut self, cx: &mut Context<'a, '_>) {
        for place in self.person.places() {
            if !self.person[place].stays() {
                continue;
            }
            if overflow::has_huge_balance(&self.person[place]) {
                overflow::abandon(&mut self.person, place, cx);
            } else {
                new_year::begin(&mut CoverBooks::open(&mut self.person, place, cx));
                self.collector.note_new_year(&self.person[place]);
            }
        }
        self.renew_shared_caps(cx);
    }

    fn first_last_day(&self) -> Option<Date> {
        self.person.covers().filter_map(Cover::end).map(|end| end.last_day).min()
    }

    /// Whoever leaves with 31 December is still in that balance sheet, and is released in the new year.
    fn end_covers(&mut self, last_day: Date, cx: &mut Context<'a, '_>) {
        let leavers = self.leavers(last_day);
        for leaver in &leavers {
            CoverBooks::open(&mut self.person, leaver.place, cx).apply(Effect::SetExit(leaver.end));
            self.finish_day(leaver.place, last_day, cx);
        }
        if is_year_end(last_day) {
            self.close_year(cx);
            self.open_year(cx);
            self.begin_year(cx);
        }
        self.release(&leavers, last_day, cx);
    }

    fn leavers(&self, last_day: Date) -> Vec<Leaver> {
        let leaver = |place| {
            let end = self.person.end_on(place, last_day)?;
            self.person[place].in_force().then_some(Leaver { place, end })
        };
        self.person.places().filter_map(leaver).collect()
    }

    fn release(&mut self, leavers: &[Leaver], last_day: Date, cx: &mut Context<'a, '_>) {
        self.pay_transfer_values(leavers, last_day, cx);
        for leaver in leavers {
            self.pass_funds_on(leaver, cx);
            exit::release(&mut CoverBooks::open(&mut self.person, leaver.place, cx), leaver.end.reason);
        }
        self.renew_shared_caps(cx);
    }

    /// Those of one day go together.
    fn pay_transfer_values(&mut self, leavers: &[Leaver], last_day: Date, cx: &mut Context<'a, '_>) {
        let transferring = leavers.iter().filter(|leaver| leaver.end.reason == ExitReason::Transfer);
        let places: Vec<_> = transferring.map(|leaver| leaver.place).collect();
        for parting in transfer_value::of(&self.person, &places, last_day, cx) {
            let mut cover = CoverBooks::open(&mut self.person, parting.place, cx);
            if let Some(value) = parting.value {
                cover.report(Step::TransferOut(value));
            }
            if let Some(remainder) = parting.remainder {
                cover.apply(Effect::SetRemainder(Box::new(remainder)));
            }
        }
    }

    fn pass_funds_on(&mut self, leaver: &Leaver, cx: &mut Context<'a, '_>) {
        let Some(heir) = heir::of_leaver(&self.person, leaver.place, leaver.end.reason) else { return };
        // The heir must not spend the funds in the months before they came. A new year has none.
        if !is_year_end(leaver.end.last_day) {
            self.finish_day(heir, leaver.end.last_day, cx);
        }
        heir::pass_funds(&mut CoverBooks::open(&mut self.person, leaver.place, cx), heir);
    }
}
