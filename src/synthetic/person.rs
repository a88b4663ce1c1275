//! Plausible histories with every type of event, for whatever tariffs are configured.

use chrono::Datelike;
use fastrand::Rng;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use crate::base::calendar::{Age, Date, Year, day_before, first_of, new_year, year_end};
use crate::cover::{Context, Event, EventType, ExitReason, Field, History, Life, Method, Record, StandbyKind, Value};
use crate::tariff::{Line, Role, Rules, Sex, Tariff, Terms};

const YEARS_OF_HISTORY: Year = 25;

pub struct Generator<'a> {
    rules: &'a Rules,
    seed: u64,
    first_year: Year,
    last_year: Year,
}

/// A cover while its history is made up.
struct Running<'a> {
    id: String,
    tariff: &'a Tariff,
    basis: Date,
    since: Year,
    standby_until: Option<Year>,
}

struct Person<'a> {
    rules: &'a Rules,
    rng: Rng,
    id: String,
    birth: Date,
    sex: Sex,
    covers: Vec<Running<'a>>,
    events: Vec<Record>,
}

impl<'a> Generator<'a> {
    /// Without `last_year`, histories end with the last year that has a net return, or else with that of the newest basis.
    pub fn new(rules: &'a Rules, seed: u64, last_year: Option<Year>) -> Self {
        let bases = || rules.tariffs.iter().flat_map(|tariff| &tariff.bases).map(|basis| basis.spec.valid_from.year());
        let oldest = bases().min().unwrap_or_default();
        let closed = rules
            .years
            .iter()
            .rfind(|(_, year)| year.net_return.is_some())
            .map(|(year, _)| *year)
            .filter(|year| *year >= oldest);
        let newest = bases().max().filter(|newest| *newest > oldest).unwrap_or(oldest + YEARS_OF_HISTORY - 1);
        let last_year = last_year.or(closed).unwrap_or(newest.min(*crate::base::limits::YEARS.end()));
        Self { rules, seed, first_year: (last_year + 1 - YEARS_OF_HISTORY).max(oldest).min(last_year), last_year }
    }

    pub fn last_year(&self) -> Year {
        self.last_year
    }

    /// The events of one person, none of them held. They depend on the seed and `number` alone.
    pub fn person(&self, number: u64) -> Vec<Record> {
        let mut rng = Rng::with_seed(xxhash_rust::xxh3::xxh3_64_with_seed(&number.to_le_bytes(), self.seed));
        // A configuration may insure few ages or one sex only, so some attempts find no tariff.
        let mut attempts = (0..1000).map(|_| self.attempt(format!("P{}-{number:07}", self.seed), rng.fork()));
        attempts.find(|events| !events.is_empty()).unwrap_or_default()
    }

    fn attempt(&self, id: String, mut rng: Rng) -> Vec<Record> {
        let migrated = rng.f64() < 0.25;
        let year = if migrated { self.first_year } else { rng.i32(self.first_year..=self.last_year) };
        let age = match rng.f64() {
            _ if migrated => rng.i32(25..=78),
            draw if draw < 0.06 => 0,
            draw if draw < 0.14 => rng.i32(1..=20),
            _ => 21 + rng.i32(0..=18) + rng.i32(0..=18),
        };
        let birth = Date::from_yo_opt((year - age).max(*crate::base::limits::YEARS.start()), rng.u32(1..=365))
            .unwrap_or_default();
        let day = match rng.f64() {
            _ if migrated => year_end(year),
            _ if age == 0 => birth,
            draw => first_of(year, rng.u32(1..=12)) + chrono::Days::new(if draw < 0.05 { 15 } else { 0 }),
        };
        let sex = if rng.bool() { Sex::Female } else { Sex::Male };
        let mut person = Person { rules: self.rules, rng, id, birth, sex, covers: Vec::new(), events: Vec::new() };
        person.start(day, migrated);
        for year in year + 1..=self.last_year {
            if person.covers.is_empty() {
                break;
            }
            person.live(year);
        }
        person.without_held_events()
    }
}

impl<'a> Person<'a> {
    fn chance(&mut self, probability: f64) -> bool {
        self.rng.f64() < probability
    }

    fn percent(&mut self, range: std::ops::RangeInclusive<i64>) -> Decimal {
        Decimal::new(self.rng.i64(range), 2)
    }

    fn age(&self, year: Year) -> Age {
        year - self.birth.year()
    }

    fn event(&mut self, cover: usize, event_type: EventType, day: Date) -> &mut Record {
        let record = Record::new()
            .with(Field::Id, format!("E{}-{}", &self.id[1..], self.events.len() + 1).as_str())
            .with(Field::Person, self.id.as_str())
            .with(Field::Cover, self.covers[cover].id.as_str())
            .with(Field::Type, Value::word(event_type))
            .with(Field::Effective, day);
        self.events.push(record);
        let last = self.events.len() - 1;
        &mut self.events[last]
    }

    /// Sets a field of the latest event.
    fn add(&mut self, field: Field, value: impl Into<Value>) {
        if let Some(event) = self.events.last_mut() {
            event.set(field, value);
        }
    }

    fn maybe(&mut self, probability: f64, field: Field, value: impl FnOnce(&mut Self) -> Value) {
        if self.chance(probability) {
            let value = value(self);
            self.add(field, value);
        }
    }

    /// One of the tariffs that insure the person on that day.
    fn pick(&mut self, day: Date, wanted: impl Fn(&Tariff) -> bool) -> Option<(&'a Tariff, Terms<'a>)> {
        let (age, rules) = (self.age(day.year()), self.rules);
        let offer = |tariff: &'a Tariff| {
            Some((
                tariff,
                Terms::per_unit(tariff.basis_on(day, Some(self.sex)).filter(|basis| basis.at(age).insurable)?),
            ))
        };
        let offers: Vec<_> = rules.tariffs.iter().filter(|tariff| wanted(tariff)).filter_map(offer).collect();
        self.rng.choice(offers)
    }

    fn start(&mut self, day: Date, migrated: bool) {
        let role = self.chance(0.01).then_some(Role::Basic);
        let full = if self.chance(0.6) {
            self.pick(day, |tariff| tariff.line == Line::Full && tariff.role == role)
        } else {
            None
        };
        let mut offers = Vec::from_iter(full);
        if full.is_some() && self.chance(0.35) {
            offers.extend(self.pick(day, |tariff| matches!(tariff.line, Line::CareCompulsory | Line::DailySickness)));
        }
        if full.is_none() || self.chance(0.12) {
            offers.extend(self.pick(day, |tariff| !matches!(tariff.line, Line::Full | Line::CareCompulsory)));
        }
        if offers.is_empty() {
            offers.extend(self.pick(day, |tariff| tariff.role != Some(Role::Standard)));
        }
        let group = self.chance(0.06);
        for (cover, (tariff, terms)) in offers.into_iter().enumerate() {
            let basis = terms.basis.spec.valid_from;
            self.covers.push(Running {
                id: (cover + 1).to_string(),
                tariff,
                basis,
                since: day.year(),
                standby_until: None,
            });
            self.event(cover, if migrated { EventType::OpeningBalance } else { EventType::Entry }, day);
            self.add(Field::BirthDate, self.birth);
            self.add(Field::Sex, Value::word(self.sex));
            self.add(Field::Tariff, tariff.code.as_str());
            let units = if tariff.form_column.is_daily_allowance() && tariff.line != Line::CareSubsidised {
                self.rng.i64(2..=10)
            } else {
                1
            };
            self.maybe(f64::from(units > 1), Field::Units, |_| Decimal::from(units).into());
            self.maybe(0.1, Field::RiskLoading, |person| person.percent(5..=40).into());
            self.maybe(0.02, Field::ExclusionDiscount, |person| person.percent(2..=8).into());
            self.maybe(f64::from(group), Field::Group, |_| true.into());
            self.maybe(f64::from(group), Field::GroupDiscount, |person| person.percent(3..=5).into());
            self.maybe(f64::from(day == self.birth), Field::Newborn, |_| true.into());
            self.maybe(if tariff.line == Line::Full { 0.3 } else { 0.0 }, Field::Beihilfe, |_| true.into());
            if migrated {
                self.migrate(tariff, Terms::new(terms.basis, units.into()), day);
            } else if tariff.line == Line::Full {
                self.enter_full_cover(cover, day);
            }
        }
    }

    fn migrate(&mut self, tariff: &Tariff, terms: Terms<'_>, day: Date) {
        let age = self.age(day.year());
        let entry_age = self.rng.i32(age - 30..=age).max(terms.basis.adult_age().unwrap_or(0).min(age));
        let (at_entry, now) = (terms.new_monthly(entry_age), terms.new_monthly(age));
        let premium = at_entry + (now - at_entry).scaled_by(self.percent(0..=45));
        self.add(Field::EntryDate, new_year(self.birth.year() + entry_age).max(self.birth));
        self.add(Field::MonthlyPremium, premium.euros());
        self.maybe(0.3, Field::Surcharge, |_| false.into());
        let credited = tariff.line.gets_direct_credit() && terms.at(age).saves;
        self.maybe(if credited { 0.4 } else { 0.0 }, Field::CreditFund, |person| {
            premium.scaled_by(person.percent(0..=30) * Decimal::from(age - entry_age)).euros().into()
        });
    }

    fn enter_full_cover(&mut self, cover: usize, day: Date) {
        if day.year() > 2009 && self.age(day.year()) > 30 && self.chance(0.08) {
            let (value, fund) = (self.percent(50_000..=900_000), self.percent(10_000..=200_000));
            self.add(Field::TransferValue, value);
            self.add(Field::SurchargeFund, fund);
        } else if self.chance(0.015) {
            let own = self.covers[cover].tariff;
            let Some((target, _)) = self
                .pick(day, |tariff| tariff.line == Line::Full && tariff.role.is_none() && tariff.index != own.index)
            else {
                return;
            };
            self.event(cover, EventType::StandbyStart, day).set(Field::Kind, Value::word(StandbyKind::Partial));
            self.add(Field::Tariff, target.code.as_str());
            self.covers[cover].standby_until = Some(day.year() + self.rng.i32(1..=5));
            self.covers[cover].tariff = target;
        }
    }

    fn live(&mut self, year: Year) {
        let day = first_of(year, self.rng.u32(2..=12));
        let last_day = if self.rng.bool() { year_end(year) } else { day_before(day) };
        let leaves = self.exit_reason(year);
        for cover in 0..self.covers.len() {
            self.adjust(cover, year);
            match (leaves, self.covers[cover].standby_until) {
                (Some(reason), _) => {
                    self.event(cover, EventType::Exit, last_day).set(Field::Reason, Value::word(reason))
                }
                (_, Some(until)) if until > year => {}
                (_, Some(_)) => {
                    self.event(cover, EventType::StandbyEnd, day);
                    self.covers[cover].standby_until = None;
                }
                _ => self.change_something(cover, day),
            }
        }
        self.covers.retain(|cover| leaves.is_none() && !cover.id.is_empty());
    }

    fn exit_reason(&mut self, year: Year) -> Option<ExitReason> {
        let table =
            self.covers[0].tariff.basis_on(new_year(year), Some(self.sex)).and_then(|basis| basis.spec.table.as_ref());
        let row = table.map(|table| table.row(self.age(year)));
        let [death, lapse] =
            row.map_or([0.002, 0.04], |row| [row.mortality, row.lapse].map(|rate| rate.to_f64().unwrap_or_default()));
        if self.chance(death) || self.age(year) > 108 {
            return Some(ExitReason::Death);
        }
        let reasons = [
            ExitReason::Lapse,
            ExitReason::Lapse,
            ExitReason::Lapse,
            ExitReason::Lapse,
            ExitReason::Transfer,
            ExitReason::Insurer,
            ExitReason::Other,
        ];
        self.chance(lapse * 0.7).then(|| reasons[self.rng.usize(..reasons.len())])
    }

    fn adjust(&mut self, cover: usize, year: Year) {
        let Some(basis) = self.covers[cover].tariff.basis_on(year_end(year), Some(self.sex)) else { return };
        if basis.spec.valid_from > self.covers[cover].basis && self.chance(0.995) {
            self.covers[cover].basis = basis.spec.valid_from;
            self.event(cover, EventType::PremiumAdjustment, basis.spec.valid_from.max(new_year(year)));
            if self.age(year) > 55 {
                self.maybe(0.3, Field::MaxIncrease, |person| Decimal::from(10 * person.rng.i32(5..=12)).into());
                self.maybe(0.1, Field::MaxIncreaseRate, |person| person.percent(15..=25).into());
            }
        }
    }

    fn change_something(&mut self, cover: usize, day: Date) {
        let (own, age, duration) =
            (self.covers[cover].tariff, self.age(day.year()), day.year() - self.covers[cover].since);
        let granted = own
            .basis_on(year_end(self.covers[cover].since), Some(self.sex))
            .and_then(|basis| basis.spec.options.as_ref());
        let option = granted.and_then(|options| options.choices.iter().find(|choice| choice.after_years == duration));
        if let Some(target) =
            option.and_then(|choice| self.rules.tariff(&choice.tariff)).filter(|_| self.rng.f64() < 0.1)
        {
            return self.move_to(cover, EventType::OptionExercise, target, day);
        }
        match self.rng.u32(..1000) {
            0..10 => {
                let role = (age > 65 && self.chance(0.3)).then_some(Role::Standard);
                let wanted = |tariff: &Tariff| {
                    tariff.line == own.line
                        && tariff.role == role
                        && (tariff.index != own.index || own.form_column.is_daily_allowance())
                };
                let Some((target, _)) = self.pick(day, wanted) else { return };
                self.move_to(cover, EventType::TariffChange, target, day);
                self.maybe(f64::from(target.index == own.index), Field::Units, |person| {
                    Decimal::from(person.rng.i64(1..=12)).into()
                });
                if cover == 0
                    && self
                        .covers
                        .last()
                        .is_some_and(|last| last.tariff.line == Line::Supplementary && last.id != self.covers[0].id)
                {
                    let merged = self.covers.last_mut().map(|last| std::mem::take(&mut last.id)).unwrap_or_default();
                    self.add(Field::FromCovers, Value::Names(vec![merged.into()]));
                }
            }
            10..16 => {
                let kind = if self.rng.bool() { StandbyKind::Full } else { StandbyKind::Risk };
                self.event(cover, EventType::StandbyStart, day).set(Field::Kind, Value::word(kind));
                self.covers[cover].standby_until = Some(day.year() + self.rng.i32(1..=4));
            }
            16..20 => {
                let loading = self.percent(0..=25);
                self.event(cover, EventType::Amendment, day).set(Field::RiskLoading, loading);
            }
            20..26 if age > 60 && own.line == Line::Full => {
                let amount = self.percent(20_000..=250_000);
                self.event(cover, EventType::SinglePremium, day).set(Field::Amount, amount);
            }
            26..28 => {
                let mistake = self.event(cover, EventType::Exit, day_before(day));
                mistake.set(Field::Reason, Value::word(ExitReason::Lapse));
                let id = mistake.name(Field::Id).to_owned();
                self.event(cover, EventType::Reversal, day).set(Field::Reverses, id.as_str());
            }
            _ => {}
        }
    }

    fn move_to(&mut self, cover: usize, by: EventType, target: &'a Tariff, day: Date) {
        self.event(cover, by, day).set(Field::Tariff, target.code.as_str());
        let running = &mut self.covers[cover];
        (running.tariff, running.basis) = (target, day);
    }

    /// The fold knows which of the made-up events do not fit; a held event changes nothing, so they can all go at once.
    fn without_held_events(mut self) -> Vec<Record> {
        self.events.retain(|record| !record.name(Field::Cover).is_empty());
        let history = History::new(
            self.id.as_str().into(),
            self.events.iter().filter_map(|record| Event::try_from(record).ok()).collect(),
        );
        let Some(last) = history.events().last() else { return Vec::new() };
        let life = Life::on(&history, last.effective, &mut Context::silent(self.rules, Method::Mean));
        self.events.retain(|record| life.held().iter().all(|held| held.id.as_str() != record.name(Field::Id)));
        self.events
    }
}
