//! Previews the adjustment of a tariff's whole portfolio, by folding the very events that it then writes.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use chrono::Datelike;
use rayon::prelude::*;
use rust_decimal::Decimal;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::change;
use crate::base::calendar::{Age, Date, Year};
use crate::base::keyword::keywords;
use crate::base::money::{Cents, Tally, ratio};
use crate::base::names::{EventId, TariffCode};
use crate::cover::{
    Context, Cover, Event, EventType, Field, History, Item, Life, Limit, Method, Observer, Outcome, Record, Rise, Step,
    Value,
};
use crate::tariff::{Rules, Tariff};

const AGES_PER_BAND: Age = 5;
/// The upper ends of the classes of increase, in percent.
const CLASSES: [i64; 7] = [0, 5, 10, 15, 20, 30, 50];
/// Limits in euros a month and in percent whose cost is always shown.
const USUAL_EUROS: [i64; 6] = [0, 10, 25, 50, 75, 100];
const USUAL_PERCENT: [i64; 4] = [5, 10, 15, 20];

keywords! {
    /// Which of the two limits a budget sets.
    LimitKind {
        Euros = "euros",
        Rate = "rate",
    }
}

impl LimitKind {
    /// `other` with this kind of limit at so many cents, or hundredths of a percent.
    fn set(self, other: Limit, steps: i64) -> Limit {
        match self {
            Self::Euros => Limit { max_increase: Some(Decimal::new(steps, 2)), ..other },
            Self::Rate => Limit { max_increase_rate: Some(Decimal::new(steps, 4).normalize()), ..other },
        }
    }
}

fn usual_limits() -> impl Iterator<Item = Limit> {
    let euros = USUAL_EUROS.into_iter().map(|euros| LimitKind::Euros.set(Limit::default(), euros * 100));
    euros.chain(USUAL_PERCENT.into_iter().map(|percent| LimitKind::Rate.set(Limit::default(), percent * 100)))
}

/// The tightest limit of that kind, beside `other`, that costs no more than the budget.
pub fn tightest_limit(rises: &[Rise], budget: Cents, kind: LimitKind, other: Limit) -> Result<Limit, String> {
    let affordable = |steps| {
        rises.par_iter().map(|rise| Tally::of(rise.single_premium(kind.set(other, steps)))).sum::<Tally>().cents()
            <= budget
    };
    let (mut too_tight, mut enough) = (-1, if kind == LimitKind::Euros { 10_000_000 } else { 100_000 });
    if !affordable(enough) {
        return Err(format!("no limit costs as little as {budget}"));
    }
    while enough - too_tight > 1 {
        let middle = (too_tight + enough) / 2;
        *(if affordable(middle) { &mut enough } else { &mut too_tight }) = middle;
    }
    Ok(kind.set(other, enough))
}

#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    covers: u64,
    before: Cents,
    after: Cents,
    highest_increase: Option<Cents>,
    limited: u64,
    surcharge_fund: Tally,
    credit_fund: Tally,
    rfb: Tally,
}

impl Sums {
    fn add(&mut self, other: Self) {
        self.covers += other.covers;
        self.before += other.before;
        self.after += other.after;
        self.highest_increase = self.highest_increase.max(other.highest_increase);
        self.limited += other.limited;
        self.surcharge_fund += other.surcharge_fund;
        self.credit_fund += other.credit_fund;
        self.rfb += other.rfb;
    }

    fn group(self, ages: String) -> Group {
        let increase = self.after - self.before;
        Group {
            ages,
            covers: self.covers,
            premiums_before: self.before,
            premiums_after: self.after,
            mean_increase: Cents::of(ratio(increase.euros(), self.covers.into()).unwrap_or_default()),
            increase_rate: change(self.before.euros(), self.after.euros()),
            highest_increase: self.highest_increase.unwrap_or_default(),
            limited_covers: self.limited,
            from_surcharge_fund: self.surcharge_fund.cents(),
            from_credit_fund: self.credit_fund.cents(),
            rfb_cost: self.rfb.cents(),
        }
    }
}

/// Premiums are monthly amounts payable; what funds and RfB give are single premiums.
#[derive(Debug, Serialize)]
pub struct Group {
    pub ages: String,
    pub covers: u64,
    pub premiums_before: Cents,
    pub premiums_after: Cents,
    pub mean_increase: Cents,
    pub increase_rate: Option<Decimal>,
    pub highest_increase: Cents,
    pub limited_covers: u64,
    pub from_surcharge_fund: Cents,
    pub from_credit_fund: Cents,
    pub rfb_cost: Cents,
}

#[derive(Debug, Serialize)]
pub struct Class {
    pub increase: String,
    pub covers: u64,
}

#[derive(Debug, Serialize)]
pub struct LimitCost {
    #[serde(flatten)]
    pub limit: Limit,
    pub rfb_cost: Cents,
}

#[derive(Debug, Serialize)]
pub struct Preview {
    pub tariff: TariffCode,
    pub at: Date,
    pub limit: Limit,
    pub total: Group,
    pub ages: Vec<Group>,
    pub classes: Vec<Class>,
    pub other_limits: Vec<LimitCost>,
    /// Covers whose adjustment would be held, by the reason. They get no event.
    pub left_out: BTreeMap<String, u64>,
}

/// The adjustment asked for.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    pub rules: &'a Rules,
    pub tariff: &'a Tariff,
    pub at: Date,
    pub limit: Limit,
}

/// The preview of some persons.
#[derive(Default)]
pub struct Draft {
    bands: BTreeMap<Age, Sums>,
    classes: [u64; CLASSES.len() + 1],
    usual_costs: [Tally; USUAL_EUROS.len() + USUAL_PERCENT.len()],
    left_out: BTreeMap<String, u64>,
    pub rises: Vec<Rise>,
    pub events: Vec<Record>,
}

/// Notes what each of the new events takes from the funds and the RfB.
struct Watcher {
    year: Year,
    events: Vec<(EventId, Sums)>,
    busy: Option<usize>,
    rises: Vec<Rise>,
}

impl Observer for Watcher {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn event_begins(&mut self, event: &Event) {
        self.busy = self.events.iter().position(|(id, _)| *id == event.id);
    }

    fn event_ends(&mut self, _event: &Event, _outcome: Outcome<'_>, _cover: Option<&Cover<'_>>) {
        self.busy = None;
    }

    fn step(&mut self, _cover: &Cover<'_>, step: Step<'_>) {
        let Some((_, sums)) = self.busy.map(|place| &mut self.events[place]) else { return };
        match step {
            Step::Rise(rise) => self.rises.push(rise),
            Step::FundsUsed(used) => {
                (sums.surcharge_fund, sums.credit_fund) =
                    (Tally::of(used.from_surcharge_fund), Tally::of(used.from_credit_fund))
            }
            Step::Booking(Item::LimitFunds, _, amount) => (sums.rfb, sums.limited) = (Tally::of(amount), 1),
            _ => {}
        }
    }
}

impl Plan<'_> {
    fn is_due(&self, cover: &Cover<'_>) -> bool {
        [cover.insured(), &cover.plan].into_iter().any(|plan| {
            let current = self.tariff.basis_on(self.at, cover.sex()).filter(|_| plan.tariff.index == self.tariff.index);
            current.is_some_and(|basis| basis.spec.valid_from > plan.terms.basis.spec.valid_from)
        })
    }

    /// The id depends on day, person and cover alone: a second run gives duplicates, and another limit is refused.
    /// Only after a reversal does it get a number.
    fn event(&self, history: &History, cover: &Cover<'_>) -> Record {
        let digest = Sha256::digest(format!("{}\0{}", history.person, cover.id()));
        let first = format!("BAP-{}-{}", self.at, hex::encode(&digest[..10]));
        let mut ids = [first.clone()].into_iter().chain((2_u32..).map(|number| format!("{first}-{number}")));
        let mut record = Record::new()
            .with(Field::Id, ids.find(|id| !history.has_reversed(id)).unwrap_or_default().as_str())
            .with(Field::Person, history.person.as_str())
            .with(Field::Cover, cover.id().as_str())
            .with(Field::Type, Value::word(EventType::PremiumAdjustment))
            .with(Field::Effective, self.at);
        let limits =
            [(Field::MaxIncrease, self.limit.max_increase), (Field::MaxIncreaseRate, self.limit.max_increase_rate)];
        limits
            .into_iter()
            .filter_map(|(field, limit)| Some((field, limit?)))
            .for_each(|(field, limit)| record.set(field, limit));
        record
    }
}

impl Draft {
    pub fn add(&mut self, history: &History, plan: Plan<'_>) {
        let before = Life::on(history, plan.at, &mut Context::silent(plan.rules, Method::Mean));
        let mut due = Vec::new();
        for cover in before.covers().filter(|cover| plan.is_due(cover)) {
            let record = plan.event(history, cover);
            match Event::try_from(&record)
                .ok()
                .filter(|event| history.events().iter().all(|known| known.id != event.id))
            {
                Some(event) => due.push((cover, record, event)),
                None => {
                    *self.left_out.entry("this adjustment is stored already, and is held".to_owned()).or_default() += 1
                }
            }
        }
        if due.is_empty() {
            return;
        }
        let adjusted = history.with(due.iter().map(|(_, _, event)| event.clone()));
        let events = due.iter().map(|(_, _, event)| (event.id.clone(), Sums::default())).collect();
        let mut watcher = Watcher { year: plan.at.year(), events, busy: None, rises: Vec::new() };
        let after = Life::on(&adjusted, plan.at, &mut Context::observed(plan.rules, Method::Mean, &mut watcher));
        for ((cover, record, _), (id, sums)) in due.into_iter().zip(watcher.events) {
            if let Some(held) = after.held().iter().find(|held| held.id == id) {
                *self.left_out.entry(held.reason.to_string()).or_default() += 1;
                continue;
            }
            let payable = |cover: &Cover<'_>| cover.premium(plan.rules).payable;
            let (before, after) = (
                payable(cover),
                after.covers().find(|changed| changed.id() == cover.id()).map_or(Cents::ZERO, payable),
            );
            let sums = Sums { covers: 1, before, after, highest_increase: Some(after - before), ..sums };
            self.bands.entry(cover.age() / AGES_PER_BAND).or_default().add(sums);
            self.classes[CLASSES.partition_point(|&percent| (after - before).times(100) > before.times(percent))] += 1;
            self.events.push(record);
        }
        for rise in &watcher.rises {
            self.usual_costs
                .iter_mut()
                .zip(usual_limits())
                .for_each(|(cost, limit)| *cost += rise.single_premium(limit));
        }
        self.rises.extend(watcher.rises);
    }

    /// Adds the sums of other persons; their rises and events are the caller's to keep or write.
    pub fn merge(&mut self, other: &Self) {
        other.bands.iter().for_each(|(band, sums)| self.bands.entry(*band).or_default().add(*sums));
        other.left_out.iter().for_each(|(reason, count)| *self.left_out.entry(reason.clone()).or_default() += count);
        self.classes.iter_mut().zip(other.classes).for_each(|(sum, count)| *sum += count);
        self.usual_costs.iter_mut().zip(other.usual_costs).for_each(|(sum, cost)| *sum += cost);
    }

    pub fn finish(self, plan: Plan<'_>) -> Preview {
        let mut total = Sums::default();
        self.bands.values().for_each(|sums| total.add(*sums));
        let band = |(band, sums): (Age, Sums)| {
            sums.group(format!("{}–{}", band * AGES_PER_BAND, (band + 1) * AGES_PER_BAND - 1))
        };
        let class = |(place, covers): (usize, u64)| {
            let increase = match (place.checked_sub(1).map(|below| CLASSES[below]), CLASSES.get(place)) {
                (None, _) => "none".to_owned(),
                (Some(above), Some(up_to)) => format!("{above}–{up_to} %"),
                (Some(above), None) => format!("over {above} %"),
            };
            Class { increase, covers }
        };
        Preview {
            tariff: plan.tariff.code.clone(),
            at: plan.at,
            limit: plan.limit,
            total: total.group("all".to_owned()),
            ages: self.bands.into_iter().map(band).collect(),
            classes: self.classes.into_iter().enumerate().map(class).collect(),
            other_limits: usual_limits()
                .zip(self.usual_costs)
                .map(|(limit, cost)| LimitCost { limit, rfb_cost: cost.cents() })
                .collect(),
            left_out: self.left_out,
        }
    }
}
