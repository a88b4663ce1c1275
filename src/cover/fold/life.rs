//! The fold: a person as a pure function of the history, the configuration and a day.

use std::borrow::Cow;

use chrono::Datelike;

use super::course::Course;
use super::{CoverPosition, Position, overflow};
use crate::base::calendar::{Date, Year, day_after, first_of, year_end};
use crate::base::names::CoverId;
use crate::cover::books::CoverBooks;
use crate::cover::event::{Change, Event, Held, History, Standing};
use crate::cover::observation::{Context, Outcome};
use crate::cover::rules::{events, fund_use};
use crate::cover::state::{Cover, Doubt, HeldEvent, Person, SavedPerson, UnknownPlan};
use crate::tariff::Rules;

#[derive(Clone)]
pub struct Life<'a> {
    history: &'a History,
    /// The place of the first event that has not happened yet.
    next: usize,
    course: Course<'a>,
}

impl<'a> Life<'a> {
    /// Before the first event.
    pub fn new(history: &'a History) -> Self {
        Self { history, next: 0, course: Course::new(Person::new()) }
    }

    /// The person at the end of `day`.
    pub fn on(history: &'a History, day: Date, cx: &mut Context<'a, '_>) -> Self {
        let mut life = Self::new(history);
        life.run_to(day, cx);
        life
    }

    /// Goes on from a saved year-end, with the history's later events.
    ///
    /// That equals folding from the start, as long as the method, the earlier events with their reversals, and what
    /// the configuration says up to that day are those that the person was saved under.
    pub fn resume(saved: SavedPerson, history: &'a History, rules: &'a Rules) -> Result<Self, UnknownPlan> {
        let next = history.events().partition_point(|event| event.effective.year() <= saved.year);
        Ok(Self { history, next, course: Course::new(saved.restore(rules)?) })
    }

    /// Closes `year`, and gives the person as an owned value.
    pub fn save(mut self, year: Year, cx: &mut Context<'a, '_>) -> SavedPerson {
        self.close_year(year, cx);
        SavedPerson::new(year, self.course.person)
    }

    /// The covers in force, by id.
    pub fn covers(&self) -> impl Iterator<Item = &Cover<'a>> {
        self.course.person.covers()
    }

    pub fn held(&self) -> &[HeldEvent] {
        &self.course.person.held
    }

    pub fn doubts(&self) -> &[Doubt] {
        &self.course.person.doubts
    }

    /// Runs to the end of `day`, which must not lie before an earlier call's.
    pub fn run_to(&mut self, day: Date, cx: &mut Context<'a, '_>) {
        while let Some(event) = self.history.events().get(self.next)
            && event.effective <= day
        {
            self.course.pass_to(event.effective, cx);
            self.take(event, self.history.standing(self.next), cx);
            self.next += 1;
        }
        self.course.pass_to(day, cx);
        for place in self.course.person.places() {
            self.course.finish_day(place, day, cx);
        }
    }

    /// Runs to the end of a year and closes it.
    pub fn close_year(&mut self, year: Year, cx: &mut Context<'a, '_>) {
        self.run_to(year_end(year), cx);
        self.course.close_year(cx);
    }

    /// One for each of [`Self::covers`], in that order. An observer sees the steps that lead to the expected year-end.
    pub fn positions(&self, cx: &mut Context<'a, '_>) -> Vec<CoverPosition> {
        let mut expected = Cow::Borrowed(&self.course);
        if self.covers().any(Cover::is_open) {
            expected.to_mut().close_year(cx);
        }
        let ends = expected.person.covers().filter_map(|cover| cover.closed);
        let position = |(cover, end): (&Cover, _)| CoverPosition {
            cover: cover.id.clone(),
            position: Position::new(cover, end, cx.rules),
        };
        self.covers().zip(ends).map(position).collect()
    }

    /// The first day after `day` on which a position may change, apart from 1 January.
    pub fn next_change(&self, day: Date) -> Option<Date> {
        let event = self.history.events().get(self.next).map(|event| event.effective);
        let exits = self.covers().filter_map(Cover::end).map(|end| day_after(end.last_day));
        let may_spend = day.month() < 12 && self.covers().any(fund_use::may_spend_remaining);
        let spending = may_spend.then(|| first_of(day.year(), day.month() + 1));
        exits.chain(event).chain(spending).min()
    }

    fn take(&mut self, event: &Event, standing: &Standing, cx: &mut Context<'a, '_>) {
        for id in named_covers(event) {
            if let Some(place) = self.course.person.find(id) {
                self.course.begin_day(place, event.effective, cx);
            }
        }
        if let Some(observer) = cx.observer() {
            observer.event_begins(event);
        }
        let result = match standing {
            Standing::Stands => self.apply(event, cx),
            Standing::Held(reason) => Err(reason.clone()),
            Standing::Reversed(_) => Ok(()),
        };
        let person = &mut self.course.person;
        if let Some(observer) = cx.observer() {
            let outcome = match (&result, standing) {
                (Err(reason), _) => Outcome::Held(reason),
                (_, Standing::Reversed(by)) => Outcome::Reversed(&self.history.events()[*by]),
                _ => Outcome::Applied,
            };
            observer.event_ends(event, outcome, person.find(&event.cover).map(|place| &person[place]));
        }
        if let Err(reason) = result {
            person.held.push(HeldEvent::new(event, reason));
        }
    }

    /// Either applies the whole event or changes nothing.
    fn apply(&mut self, event: &Event, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        if matches!(event.change, Change::Reversal(_)) {
            return Ok(());
        }
        let person = &mut self.course.person;
        let place = match person.find(&event.cover) {
            Some(place) => {
                events::admit(&person[place], &event.change)?;
                place
            }
            None => person.add(events::new_cover(event, person, cx.rules)?),
        };
        self.course.collector.forget();
        events::apply(&mut CoverBooks::open(person, place, cx), &event.change)?;
        if overflow::has_huge_premium(&person[place]) {
            overflow::abandon(person, place, cx);
        }
        Ok(())
    }
}

/// The covers that an event may change.
fn named_covers(event: &Event) -> impl Iterator<Item = &CoverId> {
    let merged = match &event.change {
        Change::TariffChange(change) => &change.from_covers[..],
        _ => &[],
    };
    merged.iter().chain([&event.cover])
}
