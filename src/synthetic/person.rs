//! A person while the history is made up: the covers, the random draws, and the events so far.

use std::ops::RangeInclusive;

use chrono::Datelike;
use fastrand::Rng;
use rust_decimal::Decimal;

use super::running::{Offer, Pending, Running, Sequel};
use crate::base::calendar::{Age, Date, Year, first_of};
use crate::cover::{EventType, Field, Record, Value};
use crate::tariff::{Basis, Rules, Sex, Tariff};

/// Methods name a cover by its place in `covers`, where the main one comes first.
pub struct Person<'a> {
    pub rules: &'a Rules,
    pub rng: Rng,
    pub id: String,
    pub birth: Date,
    pub sex: Sex,
    pub has_beihilfe: bool,
    pub pays_yearly: bool,
    pub is_in_need: bool,
    /// No event lies after it.
    pub last_year: Year,
    pub covers: Vec<Running<'a>>,
    /// With those that have ended.
    pub opened_covers: u32,
    /// The year in which the person means to go to another insurer.
    pub transfers_in: Option<Year>,
    /// The covers have ended, and will be reinstated on that day.
    pub returns_on: Option<Date>,
    pub events: Vec<Record>,
}

impl<'a> Person<'a> {
    pub fn chance(&mut self, probability: f64) -> bool {
        self.rng.f64() < probability
    }

    /// A rate in whole percent.
    pub fn percent(&mut self, range: RangeInclusive<i64>) -> Decimal {
        Decimal::new(self.rng.i64(range), 2)
    }

    /// An amount with cents, from a range of euros.
    pub fn euros(&mut self, range: RangeInclusive<i64>) -> Decimal {
        let cents = range.start() * 100..=range.end() * 100;
        Decimal::new(self.rng.i64(cents), 2)
    }

    /// The first of a month, but not 1 January, which belongs to the adjustments.
    pub fn day_in(&mut self, year: Year) -> Date {
        first_of(year, self.rng.u32(2..=12))
    }

    /// The sequel will happen to the cover in one of these years.
    pub fn plan(&mut self, cover: usize, sequel: Sequel<'a>, years: RangeInclusive<Year>) {
        let year = self.rng.i32(years);
        let day = self.day_in(year);
        self.covers[cover].pending = Some(Pending { day, sequel });
    }

    /// The one in force in the cover's tariff.
    pub fn basis(&self, cover: usize, day: Date) -> Option<&'a Basis> {
        self.covers[cover].tariff.basis_on(day, Some(self.sex))
    }

    pub fn saves(&self, cover: usize, day: Date) -> bool {
        self.basis(cover, day).is_some_and(|basis| basis.at(self.age(day.year())).saves)
    }

    /// Of all covers but the layers.
    pub fn cover_ids(&self) -> Vec<String> {
        let attached = self.covers.iter().flat_map(|running| &running.attached).map(|attached| &attached.id);
        self.covers.iter().map(|running| &running.id).chain(attached).cloned().collect()
    }

    pub fn age(&self, year: Year) -> Age {
        year - self.birth.year()
    }

    /// One of the wanted tariffs that insure the person on that day.
    pub fn pick(&mut self, day: Date, wanted: impl Fn(&Tariff) -> bool) -> Option<Offer<'a>> {
        let tariffs = self.rules.tariffs.iter().filter(|tariff| wanted(tariff));
        let offers: Vec<_> = tariffs.filter_map(|tariff| self.offer(tariff, day)).collect();
        self.rng.choice(offers)
    }

    pub fn offer(&self, tariff: &'a Tariff, day: Date) -> Option<Offer<'a>> {
        let basis = tariff.basis_on(day, Some(self.sex))?;
        let age = self.age(day.year());
        basis.at(age).insurable.then_some(Offer { tariff, basis })
    }

    /// The person's id with an `E` for its `P`, and the event's number.
    pub fn next_event_id(&self) -> String {
        format!("E{}-{}", &self.id[1..], self.events.len() + 1)
    }

    /// Adds an event, whose further fields [`Self::set`] gives.
    pub fn begin_event(&mut self, cover: usize, event_type: EventType, day: Date) {
        let id = self.covers[cover].id.clone();
        self.begin_event_of(&id, event_type, day);
    }

    /// The same, for a cover that is named by its id.
    pub fn begin_event_of(&mut self, cover: &str, event_type: EventType, day: Date) {
        let record = Record::new()
            .with(Field::Id, self.next_event_id().as_str())
            .with(Field::Person, self.id.as_str())
            .with(Field::Cover, cover)
            .with(Field::Type, Value::word(event_type))
            .with(Field::Effective, day);
        self.events.push(record);
    }

    /// Sets a field of the latest event.
    pub fn set(&mut self, field: Field, value: impl Into<Value>) {
        if let Some(event) = self.events.last_mut() {
            event.set(field, value);
        }
    }

    /// The latest event gives the cover these units.
    pub fn set_units(&mut self, cover: usize, units: Decimal) {
        self.set(Field::Units, units);
        self.covers[cover].units = units;
    }
}
