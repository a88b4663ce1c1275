//! Compares the figures that events bring from the administration system with those of the fold.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use serde::Serialize;

use crate::base::calendar::{Date, Year, is_year_end};
use crate::base::money::Cents;
use crate::base::names::{CoverId, EventId, PersonId};
use crate::cover::{Change, Context, Cover, CoverPosition, Event, Field, History, Life, Method, Observer, Outcome};
use crate::tariff::Rules;

/// A cover's largest difference in one field.
#[derive(Clone, Debug, Serialize)]
pub struct Mismatch {
    pub person: PersonId,
    pub cover: CoverId,
    pub id: EventId,
    pub effective: Date,
    pub field: Field,
    pub theirs: Cents,
    pub ours: Cents,
    /// Theirs less ours.
    pub difference: Cents,
}

/// Whether the event has a figure of the administration system.
pub fn states_figures(event: &Event) -> bool {
    event.billed_premium.is_some() || legacy_reserve(event).is_some()
}

fn legacy_reserve(event: &Event) -> Option<Cents> {
    match &event.change {
        Change::OpeningBalance(_, opening) => opening.legacy_reserve.map(Cents::of),
        _ => None,
    }
}

/// One for each applied opening balance up to `last_day` that states a `legacy_reserve`, even where the figures agree.
pub fn compare_legacy_reserves(history: &History, last_day: Date, rules: &Rules, method: Method) -> Vec<Mismatch> {
    let stating =
        history.events().iter().filter(|event| event.effective <= last_day && legacy_reserve(event).is_some());
    let mut days: Vec<_> = stating.map(|event| event.effective).collect();
    if days.is_empty() {
        return Vec::new();
    }
    days.dedup();
    let mut life = Life::new(history);
    // It does not observe this fold, so it compares no premiums.
    let mut reconciliation = Reconciliation::new(history, rules, method);
    for day in days {
        life.run_to(day, &mut Context::silent(rules, method));
        reconciliation.compare_day(day, &life);
    }
    reconciliation.mismatches
}

/// Whichever of two readings lies nearer to their figure; the first, if neither does.
fn nearer(theirs: Cents, first: Cents, second: Cents) -> Cents {
    std::cmp::min_by_key(first, second, |ours| (theirs - *ours).abs())
}

/// The amount payable right after an applied event that states a billed premium.
struct Billed {
    event: EventId,
    payable: Cents,
}

/// The comparison of one person. It observes the fold, and is asked at the end of each day that has figures.
pub struct Reconciliation<'a> {
    history: &'a History,
    rules: &'a Rules,
    method: Method,
    /// Of the events since the last day compared.
    billed: Vec<Billed>,
    mismatches: Vec<Mismatch>,
}

impl Observer for Reconciliation<'_> {
    /// It wants the steps of no year, and only the events.
    fn years(&self) -> RangeInclusive<Year> {
        0..=0
    }

    fn event_ends(&mut self, event: &Event, outcome: Outcome<'_>, cover: Option<&Cover<'_>>) {
        if matches!(outcome, Outcome::Applied)
            && event.billed_premium.is_some()
            && let Some(cover) = cover
        {
            self.billed.push(Billed { event: event.id.clone(), payable: cover.premium(self.rules).payable });
        }
    }
}

impl<'a> Reconciliation<'a> {
    pub fn new(history: &'a History, rules: &'a Rules, method: Method) -> Self {
        Self { history, rules, method, billed: Vec::new(), mismatches: Vec::new() }
    }

    /// `life` has been run to the end of `day`.
    pub fn compare_day(&mut self, day: Date, life: &Life<'a>) {
        let events = self.history.events();
        let first = events.partition_point(|event| event.effective < day);
        let of_the_day = events[first..].iter().take_while(|event| event.effective == day);
        let mut positions = None;
        for event in of_the_day.filter(|event| states_figures(event)) {
            let cover = life.covers().find(|cover| *cover.id() == event.cover);
            self.compare_premium(event, cover);
            if let Some(theirs) = legacy_reserve(event)
                && cover.is_some_and(|cover| cover.start.event == event.id)
                && is_year_end(day)
            {
                let silent = &mut Context::silent(self.rules, self.method);
                self.compare_reserve(event, theirs, positions.get_or_insert_with(|| life.positions(silent)));
            }
        }
        self.billed.clear();
    }

    /// Systems differ in whether they state the premium after the event or after its day, so either counts.
    fn compare_premium(&mut self, event: &Event, cover: Option<&Cover<'a>>) {
        let Some(theirs) = event.billed_premium.map(Cents::of) else { return };
        let Some(billed) = self.billed.iter().find(|billed| billed.event == event.id) else { return };
        let after_event = billed.payable;
        let after_day = cover.map_or(after_event, |cover| cover.premium(self.rules).payable);
        self.note(event, Field::BilledPremium, theirs, nearer(theirs, after_event, after_day));
    }

    /// Systems differ in whether their reserve includes the funds, which the opening balance states anyway.
    fn compare_reserve(&mut self, event: &Event, theirs: Cents, positions: &[CoverPosition]) {
        if let Some(found) = positions.iter().find(|found| found.cover == event.cover) {
            let ours = found.position.end;
            self.note(event, Field::LegacyReserve, theirs, nearer(theirs, ours.tariff_reserve, ours.total()));
        }
    }

    fn note(&mut self, event: &Event, field: Field, theirs: Cents, ours: Cents) {
        self.mismatches.push(Mismatch {
            person: self.history.person.clone(),
            cover: event.cover.clone(),
            id: event.id.clone(),
            effective: event.effective,
            field,
            theirs,
            ours,
            difference: theirs - ours,
        });
    }

    /// One for each cover and field that was compared, even where the figures agree.
    pub fn largest_mismatches(self) -> Vec<Mismatch> {
        let mut rows = self.mismatches;
        rows.sort_by_key(|row| (row.cover.clone(), row.field, Reverse(row.difference.abs())));
        rows.dedup_by_key(|row| (row.cover.clone(), row.field));
        rows
    }
}
