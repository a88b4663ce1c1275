//! Gathers a preview person by person.

use std::collections::BTreeMap;

use chrono::Datelike;

use super::limits::{USUAL_LIMIT_COUNT, usual_limits};
use super::plan::Plan;
use super::preview::{Class, LimitCost, Preview, Sums};
use super::watcher::Watcher;
use crate::base::calendar::{self, Age};
use crate::base::money::{Cents, Tally};
use crate::cover::{Context, Cover, Event, History, Life, Method, Record, Rise, SavedPerson, UnknownPlan};

const AGES_PER_BAND: Age = 5;
/// The upper ends of the classes of increase, in percent. A last class takes all above them.
const CLASSES: [i64; 7] = [0, 5, 10, 15, 20, 30, 50];

/// The preview of some persons.
#[derive(Default)]
pub struct Draft {
    /// By `age / AGES_PER_BAND`.
    bands: BTreeMap<Age, Sums>,
    classes: [u64; CLASSES.len() + 1],
    usual_costs: [Tally; USUAL_LIMIT_COUNT],
    left_out: BTreeMap<String, u64>,
    pub rises: Vec<Rise>,
    pub events: Vec<Record>,
}

/// A cover before its adjustment, and the event that adjusts it, as written and as folded.
struct Due<'life, 'a> {
    cover: &'life Cover<'a>,
    record: Record,
    event: Event,
}

impl<'life, 'a> Due<'life, 'a> {
    /// Fails with the reason for leaving the cover out.
    fn new(cover: &'life Cover<'a>, history: &History, plan: Plan<'_>) -> Result<Self, String> {
        let record = plan.record(history, cover);
        let event = Event::try_from(&record).map_err(|missing| missing.to_string())?;
        if history.events().iter().any(|known| known.id == event.id) {
            return Err("this adjustment is stored already, and is held".to_owned());
        }
        Ok(Self { cover, record, event })
    }
}

impl Draft {
    pub fn add(&mut self, history: &History, plan: Plan<'_>) -> Result<(), UnknownPlan> {
        let silent = &mut Context::silent(plan.rules, Method::Mean);
        let last_year = plan.at.year() - 1;
        let year_end = Life::on(history, calendar::year_end(last_year), silent);
        let mut life = year_end.clone();
        life.run_to(plan.at, silent);
        let mut due_covers = Vec::new();
        for cover in life.covers().filter(|cover| plan.is_due(cover)) {
            match Due::new(cover, history, plan) {
                Ok(due) => due_covers.push(due),
                Err(reason) => self.leave_out(reason, 1),
            }
        }
        if due_covers.is_empty() {
            return Ok(());
        }
        self.adjust(due_covers, year_end.save(last_year, silent), history, plan)
    }

    /// Folds the person once more from the last year-end, with the new events.
    fn adjust(
        &mut self,
        due_covers: Vec<Due<'_, '_>>,
        year_end: SavedPerson,
        history: &History,
        plan: Plan<'_>,
    ) -> Result<(), UnknownPlan> {
        let history = history.with(due_covers.iter().map(|due| due.event.clone()));
        let ids = due_covers.iter().map(|due| due.event.id.clone());
        let mut watcher = Watcher::new(plan.at.year(), ids);
        let mut life = Life::resume(year_end, &history, plan.rules)?;
        life.run_to(plan.at, &mut Context::observed(plan.rules, Method::Mean, &mut watcher));

        for (due, watched) in due_covers.into_iter().zip(watcher.events) {
            if let Some(held) = life.held().iter().find(|held| held.id == watched.id) {
                self.leave_out(held.reason.to_string(), 1);
                continue;
            }
            let adjusted = life.covers().find(|cover| cover.id() == due.cover.id());
            let before = due.cover.premium(plan.rules).payable;
            let after = adjusted.map_or(Cents::ZERO, |cover| cover.premium(plan.rules).payable);
            let sums = Sums { covers: 1, before, after, highest_increase: Some(after - before), ..watched.sums };
            self.bands.entry(due.cover.age() / AGES_PER_BAND).or_default().add(sums);
            self.classes[class_of(before, after)] += 1;
            self.events.push(due.record);
        }
        self.add_rises(watcher.rises);
        Ok(())
    }

    fn add_rises(&mut self, rises: Vec<Rise>) {
        for rise in &rises {
            for (cost, limit) in self.usual_costs.iter_mut().zip(usual_limits()) {
                *cost += rise.single_premium(limit);
            }
        }
        self.rises.extend(rises);
    }

    fn leave_out(&mut self, reason: String, covers: u64) {
        *self.left_out.entry(reason).or_default() += covers;
    }

    /// Adds the sums of other persons; their rises and events are the caller's to keep or write.
    pub fn merge(&mut self, other: &Self) {
        for (band, sums) in &other.bands {
            self.bands.entry(*band).or_default().add(*sums);
        }
        for (reason, covers) in &other.left_out {
            self.leave_out(reason.clone(), *covers);
        }
        for (ours, theirs) in self.classes.iter_mut().zip(other.classes) {
            *ours += theirs;
        }
        for (ours, theirs) in self.usual_costs.iter_mut().zip(other.usual_costs) {
            *ours += theirs;
        }
    }

    pub fn finish(self, plan: Plan<'_>) -> Preview {
        let mut total = Sums::default();
        let mut ages = Vec::new();
        for (band, sums) in self.bands {
            total.add(sums);
            ages.push(sums.group(band_name(band)));
        }
        let class = |(place, covers)| Class { increase: class_name(place), covers };
        let limit_cost = |(limit, cost): (_, Tally)| LimitCost { limit, rfb_cost: cost.cents() };
        Preview {
            tariff: plan.tariff.code.clone(),
            at: plan.at,
            limit: plan.limit,
            total: total.group("all".to_owned()),
            ages,
            classes: self.classes.into_iter().enumerate().map(class).collect(),
            other_limits: usual_limits().zip(self.usual_costs).map(limit_cost).collect(),
            left_out: self.left_out,
        }
    }
}

fn band_name(band: Age) -> String {
    let first_age = band * AGES_PER_BAND;
    let last_age = first_age + AGES_PER_BAND - 1;
    format!("{first_age}–{last_age}")
}

/// The place of the first class whose upper end the increase does not pass.
fn class_of(before: Cents, after: Cents) -> usize {
    let increase = after - before;
    CLASSES.partition_point(|&percent| increase.times(100) > before.times(percent))
}

fn class_name(place: usize) -> String {
    if place == 0 {
        return "none".to_owned();
    }
    let above = CLASSES[place - 1];
    match CLASSES.get(place) {
        Some(up_to) => format!("{above}–{up_to} %"),
        None => format!("over {above} %"),
    }
}
