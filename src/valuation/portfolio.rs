//! A valuation: the portfolio's sums by tariff, by line and in total.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::left_out::LeftOut;
use super::provenance::Provenance;
use super::sums::{Sums, Totals};
use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::cover::Balance;
use crate::tariff::{Line, Rules};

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
    /// How many of the stream's messages had been read. Only a part has it, to be compared with the other parts'.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stream_sequence: Option<u64>,
    pub persons: u64,
    /// Events up to `at` that are left out of the calculation.
    pub held: u64,
    /// The covers that they keep out; release 0.1 did not count them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left_out: Option<u64>,
    #[serde(default, skip_serializing_if = "LeftOut::is_empty")]
    pub left_out_by_cause: LeftOut,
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

/// Joins the parts of the same tariff, and sorts them by line and code.
pub fn by_tariff(parts: impl Iterator<Item = TariffSums>) -> Vec<TariffSums> {
    let mut tariffs = BTreeMap::<_, Sums>::new();
    for part in parts {
        tariffs.entry((part.line, part.tariff)).or_default().add(&part.sums);
    }
    tariffs.into_iter().map(|((line, tariff), sums)| TariffSums { line, tariff, sums }).collect()
}

fn by_line(tariffs: &[TariffSums]) -> Vec<LineSums> {
    let mut lines = BTreeMap::<_, Sums>::new();
    for tariff in tariffs {
        lines.entry(tariff.line).or_default().add(&tariff.sums);
    }
    lines.into_iter().map(|(line, sums)| LineSums { line, sums }).collect()
}

impl Valuation {
    pub fn new(at: Date, provenance: Provenance, totals: &Totals, rules: &Rules) -> Self {
        let used = rules.tariffs.iter().zip(&totals.tariffs).filter(|(_, sums)| sums.covers > 0);
        let tariffs =
            used.map(|(tariff, sums)| TariffSums { line: tariff.line, tariff: tariff.code.clone(), sums: *sums });
        Self {
            persons: totals.persons,
            held: totals.held,
            left_out: Some(totals.left_out.covers()),
            left_out_by_cause: totals.left_out.clone(),
            migrated: totals.migrated,
            ..Self::summed(at, provenance, tariffs)
        }
    }

    /// All that follows from the tariffs' sums. The rest is left empty.
    fn summed(at: Date, provenance: Provenance, parts: impl Iterator<Item = TariffSums>) -> Self {
        let tariffs = by_tariff(parts);
        let mut total = Sums::default();
        for tariff in &tariffs {
            total.add(&tariff.sums);
        }
        let top_up = top_up(total.total_reserve);
        Self {
            at,
            provenance,
            stream_sequence: None,
            persons: 0,
            held: 0,
            left_out: None,
            left_out_by_cause: LeftOut::default(),
            total,
            top_up,
            balance_sheet_reserve: total.total_reserve + top_up,
            migrated: Balance::default(),
            lines: by_line(&tariffs),
            tariffs,
        }
    }

    /// Absent if no cover is left out.
    pub fn warning(&self) -> Option<String> {
        let causes = &self.left_out_by_cause;
        let covers = match causes.covers() {
            0 => return None,
            1 => "1 cover is".to_owned(),
            count => format!("{count} covers are"),
        };
        Some(format!(
            "{covers} left out of the valuation at {}: {causes}. `bestand check` lists the held events",
            self.at
        ))
    }

    /// Adds the valuation of other partitions.
    pub fn merge(mut self, other: Self) -> Result<Self, String> {
        if self.at != other.at {
            return Err(format!("one part is valued at {} and another at {}", self.at, other.at));
        }
        self.provenance.merge(&other.provenance)?;
        self.left_out_by_cause.merge(&other.left_out_by_cause);
        Ok(Self {
            persons: self.persons + other.persons,
            left_out: self.left_out.zip(other.left_out).map(|(ours, theirs)| ours + theirs),
            left_out_by_cause: self.left_out_by_cause,
            held: self.held + other.held,
            migrated: self.migrated + other.migrated,
            ..Self::summed(self.at, self.provenance, self.tariffs.into_iter().chain(other.tariffs))
        })
    }
}
