//! The portfolio's figures on one day: sums of its covers' rounded amounts.

mod difference;
mod reconciliation;
mod timeline;

pub use difference::Difference;
pub use reconciliation::Findings;
pub use timeline::Timeline;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::calendar::{Age, Date};
use crate::base::money::Cents;
use crate::base::names::{CoverId, TariffCode};
use crate::base::partition::Partitions;
use crate::cover::{Balance, Context, History, Life, Method, Position, Status};
use crate::tariff::{Line, Rules};

/// One cover on one day: a row of the per-cover file.
#[derive(Clone, Debug, Serialize)]
pub struct CoverRow<'a> {
    pub person: &'a str,
    pub cover: &'a str,
    pub tariff: &'a str,
    pub status: Status,
    pub age: Age,
    pub monthly_premium: Cents,
    pub monthly_surcharge: Cents,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

impl<'a> CoverRow<'a> {
    pub fn new(person: &'a str, cover: &'a str, position: &Position, day: Date, rules: &'a Rules) -> Self {
        let reserve = position.balance_on(day);
        Self {
            person,
            cover,
            tariff: rules.tariffs[position.tariff].code.as_str(),
            status: position.status,
            age: position.age,
            monthly_premium: position.payable,
            monthly_surcharge: position.surcharge,
            reserve,
            total_reserve: reserve.total(),
        }
    }
}

/// A person's covers in force on a day, and how many events up to that day are held.
pub fn positions<'a>(
    history: &'a History,
    day: Date,
    rules: &'a Rules,
    method: Method,
) -> (Vec<(CoverId, Position)>, u64) {
    let cx = &mut Context::silent(rules, method);
    let life = Life::on(history, day, cx);
    (
        life.positions(cx).into_iter().map(|(cover, position)| (cover.id().clone(), position)).collect(),
        life.held().len() as u64,
    )
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    pub covers: i64,
    pub monthly_premium: Cents,
    pub monthly_surcharge: Cents,
    /// What the caps of the standard and basic tariffs take off the monthly premiums.
    pub monthly_shortfall: Cents,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

impl Sums {
    fn add(&mut self, other: &Self) {
        self.covers += other.covers;
        self.monthly_premium += other.monthly_premium;
        self.monthly_surcharge += other.monthly_surcharge;
        self.monthly_shortfall += other.monthly_shortfall;
        self.reserve += other.reserve;
        self.total_reserve += other.total_reserve;
    }

    fn negated(&self) -> Self {
        Self {
            covers: -self.covers,
            monthly_premium: -self.monthly_premium,
            monthly_surcharge: -self.monthly_surcharge,
            monthly_shortfall: -self.monthly_shortfall,
            reserve: self.reserve.map(|amount| -amount),
            total_reserve: -self.total_reserve,
        }
    }
}

/// The running sums over some persons.
#[derive(Clone, Debug)]
pub struct Totals {
    /// By the tariff's place in the rules.
    tariffs: Vec<Sums>,
    migrated: Balance,
    persons: u64,
    held: u64,
}

impl Totals {
    pub fn new(rules: &Rules) -> Self {
        Self { tariffs: vec![Sums::default(); rules.tariffs.len()], migrated: Balance::default(), persons: 0, held: 0 }
    }

    pub fn add_cover(&mut self, position: &Position, row: &CoverRow<'_>) {
        self.tariffs[position.tariff].add(&Sums {
            covers: 1,
            monthly_premium: row.monthly_premium,
            monthly_surcharge: row.monthly_surcharge,
            monthly_shortfall: position.shortfall,
            reserve: row.reserve,
            total_reserve: row.total_reserve,
        });
        if position.migrated {
            self.migrated += row.reserve;
        }
    }

    pub fn add_person(&mut self, insured: bool, held: u64) {
        self.persons += u64::from(insured);
        self.held += held;
    }

    pub fn merge(&mut self, other: &Self) {
        self.tariffs.iter_mut().zip(&other.tariffs).for_each(|(sums, other)| sums.add(other));
        self.migrated += other.migrated;
        self.persons += other.persons;
        self.held += other.held;
    }
}

/// What a figure was worked out from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub method: Method,
    /// How many events of the log were known; after a merge, the sum over the partitions.
    pub log_position: u64,
    pub partitions: Partitions,
    /// SHA-256 of the tariffs, tables and years.
    pub configuration: String,
}

impl Provenance {
    /// Joins that of another instance's partitions.
    pub fn merge(&mut self, other: &Self) -> Result<(), String> {
        if self.method != other.method {
            return Err(format!("one part uses the method {} and another {}", self.method, other.method));
        }
        if self.configuration != other.configuration {
            return Err("the parts were worked out with different configurations".to_owned());
        }
        let twice = |common| format!("the partitions {common} are in more than one part");
        self.partitions = self.partitions.join(other.partitions).map_err(twice)?;
        self.log_position += other.log_position;
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TariffSums {
    pub line: Line,
    pub tariff: TariffCode,
    #[serde(flatten)]
    pub sums: Sums,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LineSums {
    pub line: Line,
    #[serde(flatten)]
    pub sums: Sums,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Valuation {
    pub at: Date,
    #[serde(flatten)]
    pub provenance: Provenance,
    pub persons: u64,
    /// Events up to `at` that are left out of the calculation.
    pub held: u64,
    pub total: Sums,
    pub top_up: Cents,
    pub balance_sheet_reserve: Cents,
    /// The part of the reserve that opening balances of this very day brought.
    pub migrated: Balance,
    pub lines: Vec<LineSums>,
    pub tariffs: Vec<TariffSums>,
}

/// What lifts a negative total reserve to zero (Auffüllungsbetrag, § 25(5) RechVersV).
pub fn top_up(total_reserve: Cents) -> Cents {
    (-total_reserve).max(Cents::ZERO)
}

impl Valuation {
    pub fn new(at: Date, provenance: Provenance, totals: &Totals, rules: &Rules) -> Self {
        let used = rules.tariffs.iter().zip(&totals.tariffs).filter(|(_, sums)| sums.covers > 0);
        let tariffs =
            used.map(|(tariff, sums)| TariffSums { line: tariff.line, tariff: tariff.code.clone(), sums: *sums });
        Self {
            persons: totals.persons,
            held: totals.held,
            migrated: totals.migrated,
            ..Self::summed(at, provenance, tariffs)
        }
    }

    fn summed(at: Date, provenance: Provenance, parts: impl Iterator<Item = TariffSums>) -> Self {
        let (mut tariffs, mut lines, mut total) =
            (BTreeMap::<_, Sums>::new(), BTreeMap::<_, Sums>::new(), Sums::default());
        for part in parts {
            tariffs.entry((part.line, part.tariff)).or_default().add(&part.sums);
            lines.entry(part.line).or_default().add(&part.sums);
            total.add(&part.sums);
        }
        let top_up = top_up(total.total_reserve);
        Self {
            at,
            provenance,
            persons: 0,
            held: 0,
            total,
            top_up,
            balance_sheet_reserve: total.total_reserve + top_up,
            migrated: Balance::default(),
            lines: lines.into_iter().map(|(line, sums)| LineSums { line, sums }).collect(),
            tariffs: tariffs.into_iter().map(|((line, tariff), sums)| TariffSums { line, tariff, sums }).collect(),
        }
    }

    /// Adds the valuation of other partitions.
    pub fn merge(mut self, other: Self) -> Result<Self, String> {
        if self.at != other.at {
            return Err(format!("one part is valued at {} and another at {}", self.at, other.at));
        }
        self.provenance.merge(&other.provenance)?;
        Ok(Self {
            persons: self.persons + other.persons,
            held: self.held + other.held,
            migrated: self.migrated + other.migrated,
            ..Self::summed(self.at, self.provenance, self.tariffs.into_iter().chain(other.tariffs))
        })
    }
}
