//! What `check` finds in the histories: held events, differences from the administration system, superseded bases.

use std::cmp::Reverse;

use serde::Serialize;

use crate::base::calendar::{Date, is_year_end};
use crate::base::money::Cents;
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};
use crate::cover::{Change, Context, Cover, Event, EventType, Field, History, Life, Method, Observer, Outcome};
use crate::tariff::Rules;

#[derive(Clone, Debug, Serialize)]
pub struct HeldRow {
    pub person: PersonId,
    pub cover: CoverId,
    pub id: EventId,
    #[serde(rename = "type")]
    pub event_type: EventType,
    pub effective: Date,
    pub code: &'static str,
    pub reason: String,
}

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

#[derive(Clone, Debug, Serialize)]
pub struct Superseded {
    pub person: PersonId,
    pub cover: CoverId,
    pub tariff: TariffCode,
    pub basis: Date,
    pub current_basis: Date,
}

/// Each list is cut at a limit; the counts are not.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Findings {
    pub held_count: usize,
    pub held: Vec<HeldRow>,
    pub compared_count: usize,
    pub difference_count: usize,
    /// The largest first.
    pub differences: Vec<Mismatch>,
    pub superseded_count: usize,
    pub superseded: Vec<Superseded>,
}

/// The amount payable right after each applied event that states a billed premium.
struct Billed<'a> {
    rules: &'a Rules,
    after: Vec<(EventId, Cents)>,
}

impl Observer for Billed<'_> {
    fn years(&self) -> std::ops::RangeInclusive<i32> {
        0..=0
    }

    fn event_ends(&mut self, event: &Event, outcome: Outcome<'_>, cover: Option<&Cover<'_>>) {
        if let (Outcome::Applied, Some(cover), Some(_)) = (outcome, cover, event.billed_premium) {
            self.after.push((event.id.clone(), cover.premium(self.rules).payable));
        }
    }
}

fn legacy_reserve(event: &Event) -> Option<Cents> {
    match &event.change {
        Change::OpeningBalance(_, opening) => opening.legacy_reserve.map(Cents::of),
        _ => None,
    }
}

impl Findings {
    /// Looks at the whole history; only the bases are judged as of `at`.
    pub fn add(&mut self, history: &History, at: Date, tolerance: Cents, rules: &Rules, method: Method) {
        let events = history.events();
        let compared = |event: &&Event| event.billed_premium.is_some() || legacy_reserve(event).is_some();
        let mut days: Vec<_> =
            events.iter().filter(compared).chain(events.last()).map(|event| event.effective).chain([at]).collect();
        days.sort_unstable();
        days.dedup();
        let (mut life, mut billed, mut found) = (Life::new(history), Billed { rules, after: Vec::new() }, Vec::new());
        for day in days {
            life.run_to(day, &mut Context::observed(rules, method, &mut billed));
            if day == at {
                life.covers().for_each(|cover| self.note_basis(history, cover, at));
            }
            let first = events.partition_point(|event| event.effective < day);
            for event in events[first..].iter().take_while(|event| event.effective == day).filter(compared) {
                let cover = life.covers().find(|cover| *cover.id() == event.cover);
                let after = billed.after.iter().find(|(id, _)| *id == event.id).map(|(_, payable)| *payable);
                // Systems differ in whether they state the premium after the event or after its day.
                if let (Some(theirs), Some(after)) = (event.billed_premium, after) {
                    let at_night = cover.map_or(after, |cover| cover.premium(rules).payable);
                    found.push(mismatch(history, event, Field::BilledPremium, Cents::of(theirs), [after, at_night]));
                }
                // And in whether their reserve includes the funds, which the opening balance states anyway.
                let migrated = cover.filter(|cover| cover.start.event == event.id && is_year_end(day));
                if let (Some(theirs), Some(cover)) = (legacy_reserve(event), migrated) {
                    let ours = life
                        .positions(&mut Context::silent(rules, method))
                        .into_iter()
                        .find(|(c, _)| c.id() == cover.id())
                        .unwrap()
                        .1
                        .end;
                    found.push(mismatch(
                        history,
                        event,
                        Field::LegacyReserve,
                        theirs,
                        [ours.tariff_reserve, ours.total()],
                    ));
                }
            }
            billed.after.clear();
        }
        found.sort_by_key(|row| (row.cover.clone(), row.field, Reverse(row.difference.abs())));
        found.dedup_by_key(|row| (row.cover.clone(), row.field));
        self.compared_count += found.len();
        found.retain(|row| row.difference.abs() > tolerance);
        self.difference_count += found.len();
        self.differences.extend(found);
        self.held_count += life.held().len();
        self.held.extend(life.held().iter().map(|held| HeldRow {
            person: history.person.clone(),
            cover: held.cover.clone(),
            id: held.id.clone(),
            event_type: held.event_type,
            effective: held.effective,
            code: held.reason.code(),
            reason: held.reason.to_string(),
        }));
    }

    fn note_basis(&mut self, history: &History, cover: &Cover<'_>, at: Date) {
        let outdated = [cover.insured(), &cover.plan].into_iter().find_map(|plan| {
            let (basis, current) =
                (plan.terms.basis.spec.valid_from, plan.tariff.basis_on(at, cover.sex())?.spec.valid_from);
            (basis < current).then(|| (plan.tariff.code.clone(), basis, current))
        });
        if let Some((tariff, basis, current_basis)) = outdated {
            self.superseded_count += 1;
            self.superseded.push(Superseded {
                person: history.person.clone(),
                cover: cover.id().clone(),
                tariff,
                basis,
                current_basis,
            });
        }
    }

    /// Adds the findings of later persons, and keeps at most `limit` rows in each list.
    pub fn merge(&mut self, other: Self, limit: usize) {
        self.held_count += other.held_count;
        self.compared_count += other.compared_count;
        self.difference_count += other.difference_count;
        self.superseded_count += other.superseded_count;
        self.held.extend(other.held.into_iter().take(limit.saturating_sub(self.held.len())));
        self.superseded.extend(other.superseded.into_iter().take(limit.saturating_sub(self.superseded.len())));
        self.differences.extend(other.differences);
        self.differences.sort_by_key(|row| Reverse(row.difference.abs()));
        self.differences.truncate(limit);
    }
}

fn mismatch(history: &History, event: &Event, field: Field, theirs: Cents, ours: [Cents; 2]) -> Mismatch {
    let ours = std::cmp::min_by_key(ours[0], ours[1], |ours| (theirs - *ours).abs());
    let (person, cover, id) = (history.person.clone(), event.cover.clone(), event.id.clone());
    Mismatch { person, cover, id, effective: event.effective, field, theirs, ours, difference: theirs - ours }
}
