//! What arrives day by day after the demo's histories: new business, lapses, and a few mistakes.

use chrono::{Datelike, Days};
use fastrand::Rng;
use serde_json::{Value, json};

use super::generator::{DEMO_SEED, Generator};
use crate::base::calendar::Date;
use crate::cover::{Context, Event, EventType, Field, History, Life, Method, Record};
use crate::tariff::Rules;

/// A day has up to one lapse for so many persons, and as many entries.
const PERSONS_PER_LAPSE: u64 = 2_000;
/// So many persons are tried to find one for an event.
const TRIALS: u64 = 100;
/// A notice may take so long to be entered.
const MOST_DAYS_LATE: u64 = 20;

pub struct Arrivals<'a> {
    rules: &'a Rules,
    persons: u64,
    rng: Rng,
    /// How many persons of the portfolio have been tried for a lapse, and how many new ones for an entry.
    tried_to_lapse: u64,
    tried_to_enter: u64,
}

impl<'a> Arrivals<'a> {
    /// For the demo's portfolio of so many persons.
    pub fn new(rules: &'a Rules, persons: u64) -> Self {
        Self { rules, persons, rng: Rng::with_seed(DEMO_SEED), tried_to_lapse: 0, tried_to_enter: 0 }
    }

    /// One JSON object for each event.
    pub fn of_day(&mut self, day: Date) -> Vec<Value> {
        let most = self.persons.div_ceil(PERSONS_PER_LAPSE);
        let mut events = Vec::new();
        for _ in 0..self.rng.u64(1..=most) {
            events.extend((0..TRIALS).find_map(|_| self.lapse(day)));
        }
        for _ in 0..self.rng.u64(1..=most) {
            events.extend((0..TRIALS).find_map(|_| self.entry(day)));
        }
        events
    }

    /// Of the next person, if that has just one cover.
    fn lapse(&mut self, day: Date) -> Option<Value> {
        let number = Some(self.tried_to_lapse).filter(|number| *number < self.persons)?;
        self.tried_to_lapse += 1;
        let records = Generator::new(self.rules, DEMO_SEED, None).person(number);
        let person = records.first()?.name(Field::Person);
        let history = History::new(person.into(), records.iter().filter_map(typed).collect());
        let effective = day - Days::new(self.rng.u64(0..=MOST_DAYS_LATE));
        let life = Life::on(&history, effective, &mut Context::silent(self.rules, Method::Mean));
        let [cover] = Vec::from_iter(life.covers())[..] else { return None };
        Some(json!({
            "id": format!("{person}-lapse"), "type": "exit", "person": person, "cover": cover.id(),
            "effective": effective, "reason": "lapse",
        }))
    }

    /// The first event of the next new person, if that is an entry of the last twelve months.
    fn entry(&mut self, day: Date) -> Option<Value> {
        self.tried_to_enter += 1;
        let last_year = day - Days::new(365);
        let generator = Generator::new(self.rules, DEMO_SEED + 1, Some(day.year()));
        let first = generator.person(self.tried_to_enter).into_iter().next()?;
        let event = typed(&first)?;
        let is_recent = (last_year..=day).contains(&event.effective);
        (is_recent && event.change.event_type() == EventType::Entry).then(|| json!(first))
    }
}

/// The generator's records are all events.
fn typed(record: &Record) -> Option<Event> {
    Event::try_from(record).ok()
}

/// Three events that are held, and two that are refused.
pub fn mistakes(day: Date) -> Vec<Value> {
    let entry = |person: &str, tariff: &str, birth_date: &str| {
        json!({
            "id": format!("{person}-entry"), "type": "entry", "person": person, "cover": "1", "effective": day,
            "tariff": tariff, "birth_date": birth_date, "sex": "f",
        })
    };
    vec![
        entry("M-1", "KOMPACT", "1990-04-12"),
        entry("M-2", "KOMPACT", "1984-11-03"),
        json!({ "id": "M-3-exit", "type": "exit", "person": "M-3", "cover": "1", "effective": day, "reason": "lapse" }),
        entry("M-4", "KOMPAKT", "1991-02-30"),
        entry("M-5", "KOMPAKT", "1988-13-01"),
    ]
}
