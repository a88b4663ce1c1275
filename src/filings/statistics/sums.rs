//! Persons and exits by group, sex and age.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use chrono::Datelike;
use serde::{Deserialize, Serialize};

use super::exits::Exits;
use super::groups::Group;
use crate::base::calendar::{Age, Year};
use crate::base::keyword::{By, keywords};
use crate::base::names::TariffCode;
use crate::closing::Depth;
use crate::cover::{Cover, Life, Status};
use crate::filings::gathered::{self, Fold};
use crate::filings::kind::Kind;
use crate::tariff::Sex;

/// The year itself and the two before.
const YEARS_OF_ENTRANTS: Year = 3;

keywords! {
    StatedSex {
        Female = "f",
        Male = "m",
        Diverse = "d",
        Unknown = "unknown",
    }
}

impl From<Option<Sex>> for StatedSex {
    fn from(sex: Option<Sex>) -> Self {
        match sex {
            Some(Sex::Female) => Self::Female,
            Some(Sex::Male) => Self::Male,
            Some(Sex::Diverse) => Self::Diverse,
            None => Self::Unknown,
        }
    }
}

keywords! {
    /// Why a cover of 31 December adds no person to `insured`. The first reason that applies counts.
    Omitted {
        NotSubstitutive = "not_substitutive",
        OnStandbyOrDormant = "on_standby_or_dormant",
        Entrants = "entrants",
        SecondInTheTariff = "second_in_the_tariff",
    }
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Counts {
    pub persons: i64,
    pub exits: i64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.persons += other.persons;
        self.exits += other.exits;
    }
}

/// Those of one group.
#[derive(Default, Serialize, Deserialize)]
pub struct Cells(By<StatedSex, BTreeMap<Age, Counts>>);

impl Cells {
    fn add(&mut self, sex: StatedSex, age: Age, counts: Counts) {
        let Self(cells) = self;
        *cells[sex].entry(age).or_default() += counts;
    }

    pub fn iter(&self) -> impl Iterator<Item = (StatedSex, Age, Counts)> {
        let Self(cells) = self;
        cells.iter().flat_map(|(sex, ages)| ages.iter().map(move |(&age, &counts)| (sex, age, counts)))
    }
}

impl AddAssign for Cells {
    fn add_assign(&mut self, other: Self) {
        other.iter().for_each(|(sex, age, counts)| self.add(sex, age, counts));
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Sums {
    pub(super) exits: By<Group, Cells>,
    pub(super) insured: BTreeMap<TariffCode, Cells>,
    pub(super) omitted: By<Omitted, i64>,
}

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::Statistics;
    const DEPTH: Depth = Depth::Balances;

    fn merge(&mut self, other: Self) {
        self.exits += other.exits;
        self.omitted += other.omitted;
        for (tariff, cells) in other.insured {
            *self.insured.entry(tariff).or_default() += cells;
        }
    }
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>) {
        let mut exits = Exits::new(fold.year());
        let life = fold.run(Some(&mut exits));
        for count in exits.counts(&life) {
            let counts = Counts { persons: 1, exits: count.has_left.into() };
            self.exits[count.group].add(count.sex.into(), count.age, counts);
        }
        self.add_insured(&life);
    }

    fn add_insured(&mut self, life: &Life<'_>) {
        let sex = life.covers().find_map(Cover::sex).into();
        let mut counted = Vec::new();
        for cover in life.covers() {
            let tariff = cover.tariff();
            let is_second = counted.contains(&tariff.index);
            if let Some(reason) = omission(cover).or(is_second.then_some(Omitted::SecondInTheTariff)) {
                self.omitted[reason] += 1;
                continue;
            }
            counted.push(tariff.index);
            let cells = self.insured.entry(tariff.code.clone()).or_default();
            cells.add(sex, cover.age(), Counts { persons: 1, exits: 0 });
        }
    }
}

fn omission(cover: &Cover<'_>) -> Option<Omitted> {
    if !cover.tariff().segment.is_substitutive() {
        Some(Omitted::NotSubstitutive)
    } else if cover.status() != Status::Active {
        Some(Omitted::OnStandbyOrDormant)
    } else {
        (cover.origin.date.year() > cover.year - YEARS_OF_ENTRANTS).then_some(Omitted::Entrants)
    }
}
