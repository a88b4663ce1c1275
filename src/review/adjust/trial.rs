//! One person's adjustment: the events, and what folding them does to each cover.

use chrono::Datelike;

use super::due::Due;
use super::limits::{Layer, LimitedRise};
use super::person_limit;
use super::plan::Plan;
use super::preview::Sums;
use super::watcher::Watcher;
use crate::base::calendar::{self, Age};
use crate::base::money::{Cents, TWELVE};
use crate::base::names::CoverId;
use crate::cover::{Context, Cover, Event, History, Life, Method, Record, SavedPerson, UnknownPlan};

const DORMANT: &str = "a dormant cover is adjusted when it resumes (§ 193(9) VVG)";

/// What one event does to one cover.
pub struct Moved {
    id: CoverId,
    pub sums: Sums,
    /// Monthly, before add-ons.
    gross_rise: Cents,
}

/// An event that applies.
pub struct Adjusted {
    pub record: Record,
    /// The place among the plan's tariffs.
    pub tariff: usize,
    pub age: Age,
    /// The event's cover and its layers.
    pub covers: Vec<Moved>,
}

#[derive(Default)]
pub struct Trial {
    pub events: Vec<Adjusted>,
    /// Of the covers that a limit can reach.
    pub rises: Vec<LimitedRise>,
    /// For each cover that stays on its older basis, the reason.
    pub left_out: Vec<String>,
    /// By how much the amounts payable of the person's other covers change.
    pub side_effect: Cents,
    /// Whether the limit for a person has set the events' limits.
    pub is_shared_out: bool,
}

impl Trial {
    /// `year_end` has not reached the plan's year. It may come from either method, which moves balances but no premium.
    pub fn of<'a>(mut year_end: Life<'a>, plan: Plan<'a>) -> Result<Self, UnknownPlan> {
        let history = year_end.history();
        let silent = &mut Context::silent(plan.rules, Method::Mean);
        let last_year = plan.at.year() - 1;
        year_end.run_to(calendar::year_end(last_year), silent);
        let mut life = year_end.clone();
        life.run_to(plan.at, silent);
        let due = Due::all(&life, plan);
        let mut trial = Self::default();
        if !due.is_empty() {
            let start = Start { history, plan, year_end: year_end.save(last_year, silent), life: &life };
            trial = start.fold_within_persons_limit(due.clone())?;
            if let Some(rises) = start.rises_for_discounts(due)? {
                trial.rises = rises;
            }
        }
        let dormant = life.covers().filter(|cover| cover.lies_dormant() && plan.due_tariff(cover).is_some());
        trial.left_out.extend(dormant.map(|_| DORMANT.to_owned()));
        Ok(trial)
    }

    /// One for each event.
    pub fn gross_rises(&self) -> Vec<Cents> {
        self.events.iter().map(|event| event.covers.iter().map(|cover| cover.gross_rise).sum()).collect()
    }

    fn leave_out(&mut self, due: &Due<'_, '_>, reason: &str) {
        let awake = due.covers().filter(|cover| !cover.lies_dormant());
        self.left_out.extend(awake.map(|_| reason.to_owned()));
    }
}

impl Adjusted {
    fn moves(&self, cover: &Cover<'_>) -> bool {
        self.covers.iter().any(|moved| moved.id == *cover.id())
    }
}

/// The person on the day, without the new events.
struct Start<'life, 'a> {
    history: &'life History,
    plan: Plan<'life>,
    year_end: SavedPerson,
    life: &'life Life<'a>,
}

/// An event as it is written, and as it is folded.
struct Written<'due, 'life, 'a> {
    due: &'due Due<'life, 'a>,
    record: Record,
    event: Event,
}

impl<'life, 'a> Start<'life, 'a> {
    fn fold_within_persons_limit(&self, mut due: Vec<Due<'life, 'a>>) -> Result<Trial, UnknownPlan> {
        let trial = self.fold(&due)?;
        let shares = self.plan.person_limit.and_then(|limit| person_limit::shared_out(limit, &trial.gross_rises()));
        let Some(shares) = shares else { return Ok(trial) };
        for (event, share) in trial.events.iter().zip(shares) {
            for due in due.iter_mut().filter(|due| event.moves(due.cover)) {
                due.limit_to(share, self.plan);
            }
        }
        Ok(Trial { is_shared_out: true, ..self.fold(&due)? })
    }

    /// Another limit would be a discount even for a cover that has no limit now. Absent if the events' own rises tell
    /// what it would cost.
    fn rises_for_discounts(&self, mut due: Vec<Due<'life, 'a>>) -> Result<Option<Vec<LimitedRise>>, UnknownPlan> {
        let last_year = self.plan.limit.discount_until;
        if due.iter().all(|due| due.limit.discount_until == last_year) {
            return Ok(None);
        }
        for due in &mut due {
            due.limit.discount_until = last_year;
        }
        Ok(Some(self.fold(&due)?.rises))
    }

    /// Fails with the reason for leaving the cover out.
    fn write<'due>(&self, due: &'due Due<'life, 'a>) -> Result<Written<'due, 'life, 'a>, String> {
        let record = self.plan.record(self.history, due.cover, due.limit);
        let event = Event::try_from(&record).map_err(|missing| missing.to_string())?;
        if self.history.events().iter().any(|known| known.id == event.id) {
            return Err("this adjustment is stored already, and is held".to_owned());
        }
        Ok(Written { due, record, event })
    }

    /// Folds the person once more from the last year-end, with the new events.
    fn fold(&self, due: &[Due<'life, 'a>]) -> Result<Trial, UnknownPlan> {
        let Plan { rules, at, .. } = self.plan;
        let mut trial = Trial::default();
        let mut written = Vec::new();
        for due in due {
            match self.write(due) {
                Ok(event) => written.push(event),
                Err(reason) => trial.leave_out(due, &reason),
            }
        }
        let history = self.history.with(written.iter().map(|written| written.event.clone()));
        let mut watcher = Watcher::new(at.year(), written.iter().map(|written| written.event.id.clone()).collect());
        let mut after = Life::resume(self.year_end.clone(), &history, rules)?;
        after.run_to(at, &mut Context::observed(rules, Method::Mean, &mut watcher));

        for Written { due, record, event } in written {
            if let Some(held) = after.held().iter().find(|held| held.id == event.id) {
                trial.leave_out(due, &held.reason.to_string());
                continue;
            }
            let covers = due.covers().filter_map(|cover| self.moved(cover, &after, &watcher)).collect();
            trial.rises.extend(rises(due, &watcher));
            trial.events.push(Adjusted { record, tariff: due.tariff, age: due.cover.age(), covers });
        }
        for other in self.life.covers().filter(|cover| !trial.events.iter().any(|event| event.moves(cover))) {
            trial.side_effect += self.payable(after.cover(other.id())) - self.payable(Some(other));
        }
        Ok(trial)
    }

    /// Absent for a layer that the event does not reach.
    fn moved(&self, cover: &Cover<'_>, life: &Life<'_>, watcher: &Watcher) -> Option<Moved> {
        let watched = watcher.of(cover)?;
        let adjusted = life.cover(cover.id());
        let before = self.payable(Some(cover));
        let after = self.payable(adjusted);
        Some(Moved {
            id: cover.id().clone(),
            sums: Sums { covers: 1, before, after, highest_increase: Some(after - before), ..watched.sums },
            gross_rise: adjusted.map_or(Cents::ZERO, monthly_gross) - monthly_gross(cover),
        })
    }

    fn payable(&self, cover: Option<&Cover<'_>>) -> Cents {
        cover.map_or(Cents::ZERO, |cover| cover.premium(self.plan.rules).payable)
    }
}

/// A dormant layer is not adjusted, but takes its share of a limit.
fn rises(due: &Due<'_, '_>, watcher: &Watcher) -> Vec<LimitedRise> {
    let sharing = due.covers().filter(|cover| watcher.of(cover).is_some() || cover.lies_dormant());
    let all_units = sharing.map(|cover| cover.plan.terms.units()).sum();
    let rise_of = |cover: &Cover<'_>| {
        let units = cover.plan.terms.units();
        let layer = (units != all_units).then_some(Layer { units, all_units });
        Some(LimitedRise { rise: watcher.of(cover)?.rise?, age_limit: due.age_limit, layer })
    };
    due.covers().filter_map(rise_of).collect()
}

/// `cents(b/12) − d`. A risk standby has no premium of its own until it ends.
fn monthly_gross(cover: &Cover<'_>) -> Cents {
    if cover.is_on_risk_standby() {
        return Cents::ZERO;
    }
    Cents::of(cover.insured().gross(cover.age()) / TWELVE) - cover.monthly_discount()
}
