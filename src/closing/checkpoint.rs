//! A person at a year-end, with all that later closings need of the time until then.

use std::ops::RangeInclusive;

use super::legacy::LegacyDifferences;
use crate::base::calendar::{Date, Year, year_end};
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::base::pack::packed_fields;
use crate::cover::{Context, Cover, History, Life, Method, Observer, SavedPerson, Step, UnknownPlan};
use crate::tariff::{Rules, Tariff};
use crate::valuation::{Mismatch, compare_legacy_reserves};

#[derive(Clone, Debug, PartialEq)]
pub struct Checkpoint {
    person: SavedPerson,
    /// Of the year that has ended. The next closing shows them beside its own.
    dues: Vec<Dues<TariffCode>>,
    /// Each closing finds them again, until a seal has covered them.
    legacy: Vec<Mismatch>,
}

/// The premiums that fell due in one tariff.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Dues<T> {
    pub tariff: T,
    pub payable: Cents,
    pub surcharge: Cents,
}

packed_fields!(Checkpoint { person, dues, legacy });
packed_fields!(Dues<T> { tariff, payable, surcharge });

/// Where a person's fold begins: before the first event, or at a checkpoint.
pub struct Outset<'a> {
    pub life: Life<'a>,
    pub(super) dues: Vec<Dues<&'a Tariff>>,
    legacy: Vec<Mismatch>,
}

/// A checkpoint that has just been made.
#[derive(Debug, PartialEq)]
pub struct Reached {
    pub checkpoint: Checkpoint,
    /// It can stand for the events up to its day. It cannot if one is held, or if a reversal reaches across that day.
    pub replaces_events: bool,
    /// No figure of a later year depends on it, unless an event follows.
    pub is_spent: bool,
}

impl<'a> Outset<'a> {
    pub fn before(history: &'a History) -> Self {
        Self { life: Life::new(history), dues: Vec::new(), legacy: Vec::new() }
    }

    /// `later` has the events after the checkpoint, and no others.
    pub fn at(checkpoint: Checkpoint, later: &'a History, rules: &'a Rules) -> Result<Self, UnknownPlan> {
        let Checkpoint { person, dues, legacy } = checkpoint;
        let found = |Dues { tariff, payable, surcharge }| match rules.tariff(&tariff) {
            Some(tariff) => Ok(Dues { tariff, payable, surcharge }),
            None => Err(UnknownPlan::Tariff(tariff)),
        };
        let dues = dues.into_iter().map(found).collect::<Result<_, _>>()?;
        Ok(Self { life: Life::resume(person, later, rules)?, dues, legacy })
    }

    /// The opening balances up to `last_day` whose `legacy_reserve` is too far from ours.
    pub fn legacy_differences(&self, last_day: Date, rules: &Rules, method: Method) -> Vec<Mismatch> {
        let later = compare_legacy_reserves(&self.life, last_day, rules, method);
        self.legacy.iter().cloned().chain(later.into_iter().filter(LegacyDifferences::is_too_far)).collect()
    }

    /// Folds on to the end of `year`, or stays there.
    pub fn reach(self, year: Year, rules: &'a Rules, method: Method) -> Reached {
        let last_day = year_end(year);
        let legacy = self.legacy_differences(last_day, rules, method);
        let Self { mut life, dues, .. } = self;
        let mut cashier = Cashier { year, dues: Vec::new() };
        if life.resumed_after() == Some(year) {
            for Dues { tariff, payable, surcharge } in dues {
                cashier.add(tariff, payable, surcharge);
            }
        }
        life.close_year(year, &mut Context::observed(rules, method, &mut cashier));
        let dues = cashier.dues;
        let replaces_events = life.held().is_empty() && !life.history().has_reversal_across(last_day);
        let is_spent = replaces_events && life.covers().next().is_none() && dues.is_empty() && legacy.is_empty();
        let person = life.save(year, &mut Context::silent(rules, method));
        Reached { checkpoint: Checkpoint { person, dues, legacy }, replaces_events, is_spent }
    }
}

/// Sums one year's premiums.
struct Cashier {
    year: Year,
    dues: Vec<Dues<TariffCode>>,
}

impl Cashier {
    fn add(&mut self, tariff: &Tariff, payable: Cents, surcharge: Cents) {
        match self.dues.iter_mut().find(|dues| dues.tariff == tariff.code) {
            Some(dues) => {
                dues.payable += payable;
                dues.surcharge += surcharge;
            }
            None => self.dues.push(Dues { tariff: tariff.code.clone(), payable, surcharge }),
        }
    }
}

impl Observer for Cashier {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn wants_split(&self, _year: Year) -> bool {
        false
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let Step::Due(months, premium) = step else { return };
        let count = months.count() as u32;
        self.add(cover.tariff(), premium.payable.times(count), premium.surcharge.times(count));
    }
}
