//! Gathers a projection person by person.

use super::assumptions::Assumptions;
use super::projection::{Figure, Projection, Proof, YearSums};
use super::projector::Projector;
use crate::base::calendar::{Year, new_year};
use crate::base::keyword::By;
use crate::base::money::Tally;
use crate::cover::{Change, Context, Cover, Event, Life, Limit, Method, UnknownPlan};
use crate::tariff::Rules;

/// An id that input does not accept, so no real event has it.
const TRIAL_ID: &str = "\0";

/// The sums over some persons.
#[derive(Clone)]
pub struct Draft {
    years: Vec<YearSums>,
    present_values: By<Proof, Tally>,
}

impl Draft {
    pub fn new(assumptions: &Assumptions) -> Self {
        Self { years: vec![YearSums::default(); assumptions.years as usize], present_values: By::default() }
    }

    /// `life` has not passed the start. `rules` are those of [`Assumptions::rules`]; `counts` picks the covers.
    pub fn add(
        &mut self,
        life: Life<'_>,
        assumptions: &Assumptions,
        rules: &Rules,
        method: Method,
        counts: impl Fn(&Cover<'_>) -> bool,
    ) -> Result<(), UnknownPlan> {
        let start = assumptions.start();
        let past = life.history().until(start);
        let silent = &mut Context::silent(rules, method);
        let mut present = life.continued_in(&past);
        present.run_to(start, silent);
        let covers = present.covers().filter(|cover| counts(cover));
        let Some(mut projector) = Projector::of(covers, assumptions, &mut self.years) else { return Ok(()) };

        let future = past.with(adjustments(assumptions, &present));
        projector.run_off(Life::resume(present.save(assumptions.from, silent), &future, rules)?, rules, method);
        let Projector { present_values, presence, .. } = projector;
        self.present_values += present_values;
        for (sums, presence) in self.years.iter_mut().zip(presence) {
            sums.figures[Figure::Persons] += presence;
        }
        Ok(())
    }

    pub fn merge(&mut self, other: Self) {
        self.present_values += other.present_values;
        for (ours, theirs) in self.years.iter_mut().zip(other.years) {
            ours.merge(theirs);
        }
    }

    pub fn finish(self, assumptions: Assumptions) -> Projection {
        let years = assumptions.future().zip(&self.years).map(|(year, sums)| sums.rounded(year)).collect();
        let present_values = By::from_fn(|item| self.present_values[item].cents());
        Projection { assumptions, years, present_values }
    }
}

/// Under claims inflation, an adjustment of every cover on each 1 January; without it, none.
///
/// Covers that are not counted get one too, since they may share a cap with one that is. Layers take their main cover's.
fn adjustments(assumptions: &Assumptions, present: &Life<'_>) -> Vec<Event> {
    if assumptions.claims_inflation.is_none() {
        return Vec::new();
    }
    let adjusted = present.covers().filter(|cover| !present.is_layer(cover));
    adjusted.flat_map(|cover| assumptions.future().map(|year| adjustment(cover, year))).collect()
}

fn adjustment(cover: &Cover<'_>, year: Year) -> Event {
    Event::trial(TRIAL_ID.into(), cover.id().clone(), new_year(year), Change::PremiumAdjustment(Limit::default()))
}
