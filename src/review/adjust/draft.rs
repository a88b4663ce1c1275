//! Gathers a preview person by person.

use std::collections::BTreeMap;

use super::age_limits::limit_at;
use super::limits::{LimitedRise, USUAL_LIMIT_COUNT, usual_limits};
use super::person_limit::total_rise;
use super::plan::Plan;
use super::preview::{Class, Group, LimitCost, Persons, Preview, Sums, TariffPreview};
use super::trial::{Adjusted, Trial};
use crate::base::calendar::Age;
use crate::base::money::{Cents, Tally};
use crate::cover::{Life, Record, UnknownPlan};

const AGES_PER_BAND: Age = 5;
/// The upper ends of the classes of increase, in percent. A last class takes all above them.
const CLASSES: [i64; 7] = [0, 5, 10, 15, 20, 30, 50];

/// Sums by `age / AGES_PER_BAND`.
#[derive(Default)]
struct Bands(BTreeMap<Age, Sums>);

impl Bands {
    fn add(&mut self, band: Age, sums: Sums) {
        self.0.entry(band).or_default().add(sums);
    }

    fn merge(&mut self, other: &Self) {
        for (band, sums) in &other.0 {
            self.add(*band, *sums);
        }
    }

    fn total(&self) -> Group {
        let mut total = Sums::default();
        self.0.values().for_each(|sums| total.add(*sums));
        total.group("all".to_owned())
    }

    fn groups(&self) -> Vec<Group> {
        self.0.iter().map(|(band, sums)| sums.group(band_name(*band))).collect()
    }
}

/// The preview of some persons.
#[derive(Default)]
pub struct Draft {
    /// By the place among the plan's tariffs.
    tariffs: BTreeMap<usize, Bands>,
    classes: [u64; CLASSES.len() + 1],
    usual_costs: [Tally; USUAL_LIMIT_COUNT],
    left_out: BTreeMap<String, u64>,
    outside_age_limits: u64,
    persons: Persons,
    other_covers_increase: Cents,
    pub rises: Vec<LimitedRise>,
    pub events: Vec<Record>,
}

impl Draft {
    pub fn add<'a>(&mut self, life: Life<'a>, plan: Plan<'a>) -> Result<(), UnknownPlan> {
        let trial = Trial::of(life, plan)?;
        if !trial.events.is_empty() {
            self.persons.add(person(&trial, plan));
        }
        self.other_covers_increase += trial.side_effect;
        for reason in trial.left_out {
            self.leave_out(reason, 1);
        }
        for rise in trial.rises {
            self.add_rise(rise);
        }
        for event in trial.events {
            self.add_event(event, plan);
        }
        Ok(())
    }

    fn add_event(&mut self, event: Adjusted, plan: Plan<'_>) {
        let is_outside = !plan.age_limits.is_empty() && limit_at(plan.age_limits, event.age).is_none();
        for cover in event.covers {
            self.tariffs.entry(event.tariff).or_default().add(event.age / AGES_PER_BAND, cover.sums);
            self.classes[class_of(cover.sums.before, cover.sums.after)] += 1;
            self.outside_age_limits += u64::from(is_outside);
        }
        self.events.push(event.record);
    }

    fn add_rise(&mut self, rise: LimitedRise) {
        for (cost, limit) in self.usual_costs.iter_mut().zip(usual_limits()) {
            *cost += rise.cost_of(limit);
        }
        self.rises.push(rise);
    }

    fn leave_out(&mut self, reason: String, covers: u64) {
        *self.left_out.entry(reason).or_default() += covers;
    }

    /// Adds the sums of other persons; their rises and events are the caller's to keep or write.
    pub fn merge(&mut self, other: &Self) {
        for (place, bands) in &other.tariffs {
            self.tariffs.entry(*place).or_default().merge(bands);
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
        self.outside_age_limits += other.outside_age_limits;
        self.persons.add(other.persons);
        self.other_covers_increase += other.other_covers_increase;
    }

    pub fn finish(mut self, plan: Plan<'_>) -> Preview {
        let mut together = Bands::default();
        let mut tariffs = Vec::new();
        for (place, tariff) in plan.tariffs.iter().enumerate() {
            let bands = self.tariffs.remove(&place).unwrap_or_default();
            together.merge(&bands);
            tariffs.push(TariffPreview { tariff: tariff.code.clone(), total: bands.total(), ages: bands.groups() });
        }
        let class = |(place, covers)| Class { increase: class_name(place), covers };
        let limit_cost = |(limit, cost): (_, Tally)| LimitCost { limit, rfb_cost: cost.cents() };
        Preview {
            tariff: Vec::from_iter(plan.tariffs.iter().map(|tariff| tariff.code.as_str())).join(", "),
            at: plan.at,
            limit: plan.limit,
            total: together.total(),
            ages: together.groups(),
            classes: self.classes.into_iter().enumerate().map(class).collect(),
            other_limits: usual_limits().zip(self.usual_costs).map(limit_cost).collect(),
            left_out: self.left_out,
            tariffs,
            age_limits: plan.age_limits.to_vec(),
            outside_age_limits: self.outside_age_limits,
            person_max_increase: plan.person_limit,
            persons: self.persons,
            other_covers_increase: self.other_covers_increase,
        }
    }
}

fn person(trial: &Trial, plan: Plan<'_>) -> Persons {
    let covers = trial.events.iter().flat_map(|event| &event.covers);
    let increase: Cents = covers.map(|cover| cover.sums.after - cover.sums.before).sum();
    let is_above_limit = plan.person_limit.is_some_and(|limit| total_rise(&trial.gross_rises()) > limit);
    Persons {
        adjusted: 1,
        limited: trial.is_shared_out.into(),
        above_limit: is_above_limit.into(),
        highest_increase: Some(increase + trial.side_effect),
    }
}

fn band_name(band: Age) -> String {
    let first_age = band * AGES_PER_BAND;
    let last_age = first_age + AGES_PER_BAND - 1;
    format!("{first_age}–{last_age}")
}

/// The place of the first class whose upper end the increase does not pass. A relief's amount may be negative.
fn class_of(before: Cents, after: Cents) -> usize {
    let increase = after - before;
    CLASSES.partition_point(|&percent| increase.times(100) > before.abs().times(percent))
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
