//! What `check` finds in the histories: held events, differences from the administration system, superseded bases.

use std::cmp::Reverse;

use serde::Serialize;

use super::by_basis::ByBasis;
use super::doubts::{Doubts, NAMED_IN_WARNING};
use super::reconciliation::{Mismatch, Reconciliation, largest_for_each, states_figures};
use super::tolerance::Tolerance;
use crate::base::calendar::Date;
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};
use crate::cover::{Context, Cover, EventType, History, Life, Method};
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

impl HeldRow {
    pub fn all_of<'a>(person: &'a PersonId, life: &'a Life<'_>) -> impl Iterator<Item = Self> + 'a {
        life.held().iter().map(|held| Self {
            person: person.clone(),
            cover: held.cover.clone(),
            id: held.id.clone(),
            event_type: held.event_type,
            effective: held.effective,
            code: held.reason.code(),
            reason: held.reason.to_string(),
        })
    }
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
    pub differences_by_basis: ByBasis,
    pub superseded_count: usize,
    pub superseded: Vec<Superseded>,
    /// `check` shows them among its warnings.
    #[serde(skip)]
    pub doubts: Doubts,
}

impl Findings {
    /// Looks at the whole history; only the bases are judged as of `at`.
    pub fn add(&mut self, history: &History, at: Date, tolerance: Tolerance, rules: &Rules, method: Method) {
        let mut life = Life::new(history);
        let mut reconciliation = Reconciliation::new(history, rules, method);
        for day in days_to_look_at(history, at) {
            life.run_to(day, &mut Context::observed(rules, method, &mut reconciliation));
            if day == at {
                for cover in life.covers() {
                    self.add_if_superseded(&history.person, cover, at);
                }
            }
            reconciliation.compare_day(day, &life);
        }
        self.add_differences(reconciliation.mismatches(), tolerance);
        self.add_held(&history.person, &life);
        self.doubts.add(&history.person, life.doubts());
    }

    /// A cover counts with its largest difference: once for each field, and in the sums once on each of its bases.
    fn add_differences(&mut self, all: Vec<Mismatch>, tolerance: Tolerance) {
        let on_each_basis = largest_for_each(all, |row| (row.cover.clone(), row.field, row.basis.clone()));
        for row in &on_each_basis {
            self.differences_by_basis.add(row, tolerance);
        }
        let mut compared = largest_for_each(on_each_basis, |row| (row.cover.clone(), row.field));
        self.compared_count += compared.len();
        compared.retain(|row| tolerance.is_exceeded_by(row));
        self.difference_count += compared.len();
        self.differences.extend(compared);
    }

    fn add_held(&mut self, person: &PersonId, life: &Life<'_>) {
        self.held_count += life.held().len();
        self.held.extend(HeldRow::all_of(person, life));
    }

    /// A cover in a partial standby has two plans, and is listed for the first that is on an older basis.
    fn add_if_superseded(&mut self, person: &PersonId, cover: &Cover<'_>, at: Date) {
        // A dormant cover takes no adjustment until it resumes.
        if cover.lies_dormant() {
            return;
        }
        for plan in [cover.insured(), &cover.plan] {
            let Some(current) = plan.tariff.basis_on(at, cover.sex()) else { continue };
            let basis = plan.terms.basis.spec.valid_from;
            let current_basis = current.spec.valid_from;
            if basis < current_basis {
                self.superseded_count += 1;
                self.superseded.push(Superseded {
                    person: person.clone(),
                    cover: cover.id().clone(),
                    tariff: plan.tariff.code.clone(),
                    basis,
                    current_basis,
                });
                return;
            }
        }
    }

    /// Adds the findings of later persons, and keeps at most `limit` rows in each list.
    pub fn merge(&mut self, other: Self, limit: usize) {
        self.held_count += other.held_count;
        self.compared_count += other.compared_count;
        self.difference_count += other.difference_count;
        self.superseded_count += other.superseded_count;
        fill_up(&mut self.held, other.held, limit);
        fill_up(&mut self.superseded, other.superseded, limit);
        self.doubts.merge(other.doubts, limit.min(NAMED_IN_WARNING));
        self.differences_by_basis.merge(other.differences_by_basis);
        self.differences.extend(other.differences);
        self.differences.sort_by_key(|row| Reverse(row.difference.abs()));
        self.differences.truncate(limit);
    }
}

/// In their order: the days with figures to compare, the day of the last event, and `at`.
fn days_to_look_at(history: &History, at: Date) -> Vec<Date> {
    let events = history.events();
    let compared = events.iter().filter(|event| states_figures(event));
    let mut days: Vec<_> = compared.chain(events.last()).map(|event| event.effective).chain([at]).collect();
    days.sort_unstable();
    days.dedup();
    days
}

fn fill_up<T>(rows: &mut Vec<T>, more: Vec<T>, limit: usize) {
    let room = limit.saturating_sub(rows.len());
    rows.extend(more.into_iter().take(room));
}
