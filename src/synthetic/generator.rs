//! Plausible histories with every type of event, for whatever tariffs are configured.

use chrono::{Datelike, Days};
use fastrand::Rng;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::entry::Arrival;
use super::person::Person;
use crate::base::calendar::{Age, Date, Year, first_of, new_year, year_end};
use crate::base::limits;
use crate::cover::{Context, Event, Field, History, Life, Method, Record};
use crate::tariff::{Rules, Sex};

/// With the starter configuration, so many persons of this seed meet even the rare rules.
pub const DEMO_PERSONS: u64 = 20_000;
pub const DEMO_SEED: u64 = 1;

const YEARS_OF_HISTORY: Year = 25;
const YEARS_SINCE_TAKEOVER: Year = 3;
/// A configuration may insure few ages or one sex only, so some attempts find no tariff.
const MOST_ATTEMPTS: u32 = 1000;

pub struct Generator<'a> {
    rules: &'a Rules,
    seed: u64,
    first_year: Year,
    last_year: Year,
}

impl<'a> Generator<'a> {
    /// Without `last_year`, histories end with the last year that has a net return, or else with that of the
    /// newest basis.
    pub fn new(rules: &'a Rules, seed: u64, last_year: Option<Year>) -> Self {
        let oldest_basis = basis_years(rules).min().unwrap_or(0);
        let last_year = last_year.unwrap_or_else(|| usual_last_year(rules, oldest_basis));
        let first_year = (last_year + 1 - YEARS_OF_HISTORY).max(oldest_basis).min(last_year);
        Self { rules, seed, first_year, last_year }
    }

    pub fn last_year(&self) -> Year {
        self.last_year
    }

    /// The events of one person, none of them held; empty if no tariff takes anybody. They depend on the seed and
    /// `number` alone.
    pub fn person(&self, number: u64) -> Vec<Record> {
        without_held_events(self.made_up(number), self.rules)
    }

    /// Before the fold has judged them. In the starter configuration all of them fit.
    pub(super) fn made_up(&self, number: u64) -> Vec<Record> {
        let mut rng = Rng::with_seed(xxh3_64_with_seed(&number.to_le_bytes(), self.seed));
        for _ in 0..MOST_ATTEMPTS {
            let id = format!("P{}-{number:07}", self.seed);
            let events = self.attempt(id, rng.fork());
            if !events.is_empty() {
                return events;
            }
        }
        Vec::new()
    }

    fn attempt(&self, id: String, mut rng: Rng) -> Vec<Record> {
        let arrival = draw_arrival(&mut rng);
        let start_year = match arrival {
            Arrival::Migration => self.first_year,
            Arrival::Takeover => (self.last_year - YEARS_SINCE_TAKEOVER).max(self.first_year),
            Arrival::NewBusiness => rng.i32(self.first_year..=self.last_year),
        };
        let age = draw_age(&mut rng, arrival);
        let birth = draw_birth(&mut rng, start_year - age);
        let first_day = match arrival {
            Arrival::Migration | Arrival::Takeover => year_end(start_year),
            Arrival::NewBusiness if age == 0 => birth,
            Arrival::NewBusiness => {
                let month = rng.u32(1..=12);
                let days_into_month = if rng.f64() < 0.05 { 15 } else { 0 };
                first_of(start_year, month) + Days::new(days_into_month)
            }
        };
        let sex = if rng.bool() { Sex::Female } else { Sex::Male };

        let has_beihilfe = rng.f64() < 0.3;
        let pays_yearly = rng.f64() < 0.07;

        let mut person = Person {
            rules: self.rules,
            rng,
            id,
            birth,
            sex,
            has_beihilfe,
            pays_yearly,
            is_in_need: false,
            last_year: self.last_year,
            covers: Vec::new(),
            opened_covers: 0,
            transfers_in: None,
            returns_on: None,
            events: Vec::new(),
        };
        person.start(first_day, arrival);
        for year in start_year + 1..=self.last_year {
            if person.covers.is_empty() {
                break;
            }
            person.live(year);
        }
        person.events
    }
}

/// Another configuration may not allow all that was made up. A held event changes nothing, so they can all go at once.
pub fn without_held_events(mut records: Vec<Record>, rules: &Rules) -> Vec<Record> {
    let Some(first) = records.first() else { return records };
    // A record that lacks a field is not folded but stays in the result, so that its reader refuses it.
    let events = records.iter().filter_map(|record| Event::try_from(record).ok()).collect();
    let history = History::new(first.name(Field::Person).into(), events);
    let Some(last) = history.events().last() else { return records };
    let life = Life::on(&history, last.effective, &mut Context::silent(rules, Method::Mean));
    let is_held = |id: &str| life.held().iter().any(|held| held.id.as_str() == id);
    records.retain(|record| !is_held(record.name(Field::Id)));
    records
}

fn basis_years(rules: &Rules) -> impl Iterator<Item = Year> {
    let bases = rules.tariffs.iter().flat_map(|tariff| &tariff.bases);
    bases.map(|basis| basis.spec.valid_from.year())
}

fn usual_last_year(rules: &Rules, oldest_basis: Year) -> Year {
    let last_closed = rules.years.iter().rfind(|(_, declared)| declared.net_return.is_some());
    if let Some((&year, _)) = last_closed
        && year >= oldest_basis
    {
        return year;
    }
    let year = match basis_years(rules).max() {
        Some(newest_basis) if newest_basis > oldest_basis => newest_basis,
        _ => oldest_basis + YEARS_OF_HISTORY - 1,
    };
    year.min(*limits::YEARS.end())
}

fn draw_arrival(rng: &mut Rng) -> Arrival {
    match rng.u32(..100) {
        0..23 => Arrival::Migration,
        23..26 => Arrival::Takeover,
        _ => Arrival::NewBusiness,
    }
}

/// New business is newborns, other children, and adults of mostly around 39.
fn draw_age(rng: &mut Rng, arrival: Arrival) -> Age {
    let draw = rng.f64();
    match arrival {
        Arrival::Migration | Arrival::Takeover => rng.i32(25..=78),
        Arrival::NewBusiness if draw < 0.06 => 0,
        Arrival::NewBusiness if draw < 0.14 => rng.i32(1..=20),
        Arrival::NewBusiness => 21 + rng.i32(0..=18) + rng.i32(0..=18),
    }
}

fn draw_birth(rng: &mut Rng, year: Year) -> Date {
    let year = year.max(*limits::YEARS.start());
    let day_of_year = rng.u32(1..=365);
    new_year(year) + Days::new(u64::from(day_of_year - 1))
}
