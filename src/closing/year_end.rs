//! A closed year: all its statements, and what was checked of them.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::credit::Credit;
use super::external::BlockSummary;
use super::findings::Finding;
use super::forms::{Forms, Sheets};
use super::journal::Journal;
use super::legacy::LegacyDifference;
use super::movement::Movements;
use super::part::Part;
use super::statement::Statement;
use super::surcharge::Effect;
use crate::base::calendar::{Age, Year};
use crate::base::keyword::By;
use crate::base::money::Cents;
use crate::base::names::TariffCode;
use crate::cover::Balance;
use crate::valuation::Provenance;

/// One tariff's calculated premiums of the year, part by part.
#[derive(Debug, Serialize)]
pub struct PremiumSplit {
    pub tariff: TariffCode,
    #[serde(serialize_with = "By::serialize_listed")]
    pub parts: By<Part, Cents>,
    pub premiums: Cents,
}

#[derive(Debug, Serialize)]
pub struct Check {
    pub name: &'static str,
    /// It was run and passed; one that needs missing actuals is not run.
    pub passed: bool,
    pub failure: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct Closing {
    pub year: Year,
    #[serde(flatten)]
    pub provenance: Provenance,
    pub held: u64,
    pub persons: u64,
    pub covers: u64,
    pub top_up: Cents,
    pub balance_sheet_reserve: Cents,
    pub movement: Movements,
    /// They are in every statement, but not in `persons`, `covers` and `reserve_by_age`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub external: Vec<BlockSummary>,
    #[serde(serialize_with = "as_pairs")]
    pub reserve_by_age: BTreeMap<Age, Balance>,
    pub premium_split: Vec<PremiumSplit>,
    pub direct_credit: Credit,
    pub statement: Statement,
    #[serde(skip)]
    pub forms: Forms,
    /// The forms' rows for each segment, also where a form shows only the total.
    #[serde(skip)]
    pub sheets: Sheets,
    pub surcharge: Vec<Effect>,
    #[serde(skip)]
    pub journal: Journal,
    /// Takes the year's accruals out of the books, so that `journal` can take their place.
    #[serde(skip)]
    pub reversal: Journal,
    pub checks: Vec<Check>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub findings: Vec<Finding>,
    /// The one person whom the findings name.
    #[serde(skip)]
    pub named: Option<LegacyDifference>,
    /// The findings, what is missing, and what deserves a look.
    pub notes: Vec<String>,
}

impl Closing {
    /// The failed checks, each with its difference.
    pub fn failures(&self) -> Vec<String> {
        let described = |check: &Check| check.failure.as_ref().map(|failure| format!("{}: {failure}", check.name));
        self.checks.iter().filter_map(described).collect()
    }
}

fn as_pairs<S: Serializer>(reserves: &BTreeMap<Age, Balance>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(reserves)
}
