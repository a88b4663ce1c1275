//! A seeded synthetic portfolio whose events are so plain that a test can count in them.

use std::collections::BTreeMap;

use chrono::{Datelike, Days, NaiveDate};
use fastrand::Rng;
use rust_decimal::Decimal;

use super::{number, rows};
use crate::support::{Site, project};

pub const YEAR: i32 = 2024;
const PERSONS: u32 = 400;
const TARIFFS: [&str; 6] = ["KOMPAKT", "KT", "PPV", "ZAHN", "KHT", "REISE"];
const REASONS: [&str; 5] = ["lapse", "insurer", "transfer", "other", "death"];

pub fn date(year: i32, month: u32, day: u32) -> NaiveDate {
    NaiveDate::from_ymd_opt(year, month, day).unwrap()
}

#[derive(Clone, Copy)]
pub struct Exit {
    pub last_day: NaiveDate,
    pub reason: &'static str,
}

pub struct Cover {
    pub id: usize,
    pub tariff: &'static str,
    pub entry: NaiveDate,
    pub exit: Option<Exit>,
    /// To the basis of that year.
    pub adjusted: Option<NaiveDate>,
    /// From the spring of that year on.
    pub on_standby: bool,
}

impl Cover {
    pub fn is_in_force(&self, day: NaiveDate) -> bool {
        self.entry <= day && self.exit.is_none_or(|exit| day <= exit.last_day)
    }

    pub fn exit_in_year(&self) -> Option<Exit> {
        self.exit.filter(|exit| exit.last_day.year() == YEAR)
    }
}

pub struct Person {
    pub id: String,
    pub born: NaiveDate,
    pub sex: &'static str,
    pub group: bool,
    pub beihilfe: bool,
    pub covers: Vec<Cover>,
}

impl Person {
    pub fn covers_on(&self, day: NaiveDate) -> impl Iterator<Item = &Cover> {
        self.covers.iter().filter(move |cover| cover.is_in_force(day))
    }
}

/// Mostly one of the days on which a count is easily wrong.
fn day_about_the_year(rng: &mut Rng) -> NaiveDate {
    let edges = [date(YEAR - 1, 12, 31), date(YEAR, 1, 1), date(YEAR, 6, 30), date(YEAR, 7, 1), date(YEAR, 12, 31)];
    rng.choice(edges).filter(|_| rng.bool()).unwrap_or_else(|| date(YEAR, 1, 1) + Days::new(rng.u64(0..366)))
}

fn person(number: u32, rng: &mut Rng) -> Person {
    let first_entry = match rng.u8(0..5) {
        0 => day_about_the_year(rng),
        _ => date(rng.i32(2013..YEAR), rng.u32(1..=12), 1),
    };
    let mut tariffs = TARIFFS.to_vec();
    // Two full covers are one person, who lapses only with the last.
    tariffs.push("KOMPAKT");
    rng.shuffle(&mut tariffs);
    let together = Exit { last_day: day_about_the_year(rng), reason: rng.choice(REASONS).unwrap() };
    let leaves = rng.u8(0..4) == 0;
    let mut covers = Vec::new();
    for (id, &tariff) in tariffs.iter().take(rng.usize(1..=4)).enumerate() {
        let entry = if id > 0 && rng.u8(0..6) == 0 { day_about_the_year(rng).max(first_entry) } else { first_entry };
        let own = Exit { last_day: day_about_the_year(rng), reason: rng.choice(REASONS).unwrap() };
        let exit = if rng.u8(0..8) == 0 { Some(own) } else { leaves.then_some(together) };
        let exit = exit.filter(|exit| exit.last_day > entry);
        let is_old_full_cover = tariff == "KOMPAKT" && entry.year() < YEAR;
        let day = rng.choice([date(YEAR, 1, 1), date(YEAR, 3, 15), date(YEAR, 12, 2)]);
        let adjusted = day.filter(|&day| is_old_full_cover && exit.is_none_or(|exit| exit.last_day > day));
        let on_standby = is_old_full_cover && exit.is_none() && rng.u8(0..8) == 0;
        covers.push(Cover { id, tariff, entry, exit, adjusted, on_standby });
    }
    Person {
        id: format!("P{number:03}"),
        born: date(rng.i32(1968..1990), rng.u32(1..=12), 9),
        sex: rng.choice(["f", "m", "f", "m", "d", ""]).unwrap(),
        group: rng.u8(0..6) == 0,
        beihilfe: rng.u8(0..3) == 0,
        covers,
    }
}

/// The amounts payable of one day.
pub struct Payable(BTreeMap<(String, String), Decimal>);

impl Payable {
    pub fn of(&self, person: &Person, cover: &Cover) -> Decimal {
        self.0[&(person.id.clone(), cover.id.to_string())]
    }
}

pub struct Portfolio {
    pub site: Site,
    pub persons: Vec<Person>,
}

impl Portfolio {
    pub fn new() -> Self {
        let mut rng = Rng::with_seed(16);
        let persons = (0..PERSONS).map(|number| person(number, &mut rng)).collect();
        let portfolio = Self { site: Site::with_config(&project("config")), persons };
        portfolio.import("data", |_| true);
        portfolio
    }

    /// Imports those lines of the events that `keeps` picks.
    pub fn import(&self, store: &str, keeps: impl Fn(&str) -> bool) {
        let mut text = "id,person,cover,type,effective,tariff,birth_date,sex,group,beihilfe,reason,kind\n".to_owned();
        for Person { id: person, born, sex, group, beihilfe, covers } in &self.persons {
            for Cover { id, tariff, entry, exit, adjusted, on_standby } in covers {
                let mut events = vec![format!("entry,{entry},{tariff},{born},{sex},{group},{beihilfe},,")];
                events.extend(exit.map(|Exit { last_day, reason }| format!("exit,{last_day},,,,,,{reason},")));
                events.extend(adjusted.map(|day| format!("premium_adjustment,{day},,,,,,,")));
                events.extend(on_standby.then(|| format!("standby_start,{YEAR}-04-10,,,,,,,full")));
                for (number, event) in events.iter().enumerate().filter(|(_, event)| keeps(event)) {
                    text += &format!("{person}-{id}-{number},{person},{id},{event}\n");
                }
            }
        }
        self.site.write("events.csv", text);
        self.site.ok(&format!("import events.csv --store {store}"));
    }

    /// From the valuation's per-cover file, which no report reads.
    pub fn payable(&self, store: &str, day: NaiveDate) -> Payable {
        let valuation = self.site.json(&format!("value --at {day} --covers covers.csv --store {store}"));
        assert_eq!(valuation["held"], 0);
        let covers = rows(&self.site, "covers.csv").into_iter();
        Payable(
            covers
                .map(|row| ((row["person"].clone(), row["cover"].clone()), number(&row, "monthly_premium")))
                .collect(),
        )
    }

    /// Visits each premium of the year up to that month.
    pub fn each_premium(&self, last_month: u32, mut visit: impl FnMut(&Person, &Cover, Decimal)) {
        for day in (1..=last_month).map(|month| date(YEAR, month, 1)) {
            let payable = self.payable("data", day);
            for person in &self.persons {
                person.covers_on(day).for_each(|cover| visit(person, cover, payable.of(person, cover)));
            }
        }
    }
}
