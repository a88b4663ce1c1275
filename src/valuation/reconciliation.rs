//! Compares the figures that events bring from the administration system with those of the fold.

use std::cmp::Reverse;
use std::fmt;
use std::ops::RangeInclusive;

use serde::Serialize;

use crate::base::calendar::{Age, Date, Year, is_year_end};
use crate::base::money::Cents;
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};
use crate::base::pack::{packed_fields, packed_keywords};
use crate::cover::{Change, Context, Cover, CoverPosition, Event, Field, History, Life, Method, Observer, Outcome};
use crate::tariff::{BasisSpec, Rules, Sex, Tariff};

/// Tells a basis from all others.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct BasisName {
    pub tariff: TariffCode,
    #[serde(rename = "basis")]
    pub valid_from: Date,
    pub sex: Option<Sex>,
}

impl BasisName {
    fn of(tariff: &Tariff, spec: &BasisSpec) -> Self {
        Self { tariff: tariff.code.clone(), valid_from: spec.valid_from, sex: spec.sex }
    }
}

impl fmt::Display for BasisName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", self.tariff, self.valid_from)?;
        match self.sex {
            Some(sex) => write!(formatter, " ({sex})"),
            None => Ok(()),
        }
    }
}

/// A figure of the administration system beside ours.
#[derive(Clone, Debug, PartialEq, Serialize)]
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
    /// The one on which ours is calculated.
    #[serde(flatten)]
    pub basis: BasisName,
    pub age: Age,
}

packed_fields!(Mismatch { person, cover, id, effective, field, theirs, ours, difference, basis, age });
packed_fields!(BasisName { tariff, valid_from, sex });
packed_keywords!(Field);

/// Our figure, and what it was calculated from.
struct Ours {
    amount: Cents,
    basis: BasisName,
    age: Age,
}

impl Ours {
    fn payable(cover: &Cover<'_>, rules: &Rules) -> Self {
        let plan = cover.emergency_plan().unwrap_or(&cover.plan);
        Self { amount: cover.premium(rules).payable, basis: BasisName::of(plan.tariff, plan.spec()), age: cover.age() }
    }

    /// In a partial standby the basis is the target's.
    fn reserve(amount: Cents, cover: &Cover<'_>) -> Self {
        Self { amount, basis: BasisName::of(cover.plan.tariff, cover.plan.spec()), age: cover.age() }
    }

    /// Whichever of two readings lies nearer to their figure; this one, if neither does.
    fn or_nearer(self, other: Option<Self>, theirs: Cents) -> Self {
        let distance = |ours: &Self| (theirs - ours.amount).abs();
        other.filter(|other| distance(other) < distance(&self)).unwrap_or(self)
    }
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
///
/// None of the events in the history of `start` may have happened yet.
pub fn compare_legacy_reserves(start: &Life<'_>, last_day: Date, rules: &Rules, method: Method) -> Vec<Mismatch> {
    let history = start.history();
    let stating =
        history.events().iter().filter(|event| event.effective <= last_day && legacy_reserve(event).is_some());
    let mut days: Vec<_> = stating.map(|event| event.effective).collect();
    if days.is_empty() {
        return Vec::new();
    }
    days.dedup();
    let mut life = start.clone();
    // It does not observe this fold, so it compares no premiums.
    let mut reconciliation = Reconciliation::new(history, rules, method);
    for day in days {
        life.run_to(day, &mut Context::silent(rules, method));
        reconciliation.compare_day(day, &life);
    }
    reconciliation.mismatches
}

/// The amount payable right after an applied event that states a billed premium.
struct Billed {
    event: EventId,
    payable: Ours,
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
            self.billed.push(Billed { event: event.id.clone(), payable: Ours::payable(cover, self.rules) });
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
            let cover = life.cover(&event.cover);
            self.compare_premium(event, cover);
            if let Some(theirs) = legacy_reserve(event)
                && let Some(cover) = cover.filter(|cover| cover.start.event == event.id)
                && is_year_end(day)
            {
                let silent = &mut Context::silent(self.rules, self.method);
                self.compare_reserve(event, theirs, cover, positions.get_or_insert_with(|| life.positions(silent)));
            }
        }
        self.billed.clear();
    }

    /// Systems differ in whether they state the premium after the event or after its day, so either counts.
    fn compare_premium(&mut self, event: &Event, cover: Option<&Cover<'a>>) {
        let Some(theirs) = event.billed_premium.map(Cents::of) else { return };
        let Some(place) = self.billed.iter().position(|billed| billed.event == event.id) else { return };
        let after_event = self.billed.swap_remove(place).payable;
        let after_day = cover.map(|cover| Ours::payable(cover, self.rules));
        self.note(event, Field::BilledPremium, theirs, after_event.or_nearer(after_day, theirs));
    }

    /// Systems differ in whether their reserve includes the funds, which the opening balance states anyway.
    fn compare_reserve(&mut self, event: &Event, theirs: Cents, cover: &Cover<'a>, positions: &[CoverPosition]) {
        if let Some(found) = positions.iter().find(|found| found.cover == event.cover) {
            let without_funds = Ours::reserve(found.position.end.tariff_reserve, cover);
            let with_funds = Ours::reserve(found.position.end.total(), cover);
            self.note(event, Field::LegacyReserve, theirs, without_funds.or_nearer(Some(with_funds), theirs));
        }
    }

    fn note(&mut self, event: &Event, field: Field, theirs: Cents, ours: Ours) {
        self.mismatches.push(Mismatch {
            person: self.history.person.clone(),
            cover: event.cover.clone(),
            id: event.id.clone(),
            effective: event.effective,
            field,
            theirs,
            ours: ours.amount,
            difference: theirs - ours.amount,
            basis: ours.basis,
            age: ours.age,
        });
    }

    /// All that was compared, even where the figures agree.
    pub fn mismatches(self) -> Vec<Mismatch> {
        self.mismatches
    }
}

/// Of the rows with the same key, the one with the largest difference; the earliest, if several have it.
pub fn largest_for_each<K: Ord>(mut rows: Vec<Mismatch>, key: impl Fn(&Mismatch) -> K) -> Vec<Mismatch> {
    rows.sort_by_key(|row| (key(row), Reverse(row.difference.abs()), row.effective));
    rows.dedup_by_key(|row| key(row));
    rows
}
