//! The triggers' factors, how they came about, and whether they pass their thresholds.

use std::collections::BTreeSet;
use std::fmt;

use rust_decimal::Decimal;
use serde::Serialize;

use super::newest::Continuation;
use crate::base::calendar::{Age, Year};
use crate::base::money::{Cents, round};
use crate::base::names::TariffCode;
use crate::review::rate::rate;
use crate::tariff::{Basis, Tariff, TriggerChildren};

/// A factor is rounded to these, so that a division's last digit cannot lift exactly 10 % over the threshold.
const COMPARED_PLACES: u32 = 18;

/// `G`, as it is shown.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
pub enum BaseClaim {
    Euros(Cents),
    /// Of a joint unit: observed over calculated claims.
    Ratio(Decimal),
}

impl fmt::Display for BaseClaim {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Euros(euros) => euros.fmt(formatter),
            Self::Ratio(ratio) => ratio.fmt(formatter),
        }
    }
}

#[derive(Debug, Serialize)]
pub struct ObservedYear {
    pub year: Year,
    pub claims: Cents,
    /// `Σ L(x)·profile(x)`; in a joint unit, the band's claim stands for the profile.
    pub weighted_exposure: Decimal,
    pub base_claim: BaseClaim,
}

/// Its amounts are absent if the year has no rows.
#[derive(Debug, Serialize)]
pub struct ComparedYear {
    pub year: Year,
    pub actual: Option<Cents>,
    pub calculated: Option<Cents>,
    pub ratio: Option<Decimal>,
}

/// One unit's actual claims beside those that its basis would have expected.
#[derive(Debug, Serialize)]
pub struct ClaimsHistory {
    pub unit: String,
    pub basis: String,
    pub years: Vec<ComparedYear>,
}

#[derive(Debug, Serialize)]
pub struct AgeRange {
    pub first_age: Age,
    pub last_age: Age,
    pub mean: Decimal,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Working {
    Claims { years: Vec<ObservedYear>, extrapolated_base_claim: BaseClaim, calculated_base_claim: BaseClaim },
    Mortality { ranges: Vec<AgeRange>, continued: Option<Continuation> },
}

/// One trigger of one observation unit (Beobachtungseinheit).
#[derive(Debug, Serialize)]
pub struct Unit {
    pub unit: String,
    pub basis: String,
    /// The labels that `basis` joins.
    #[serde(skip)]
    pub(super) bases: Vec<String>,
    pub factor: Decimal,
    pub threshold: Decimal,
    pub review_due: bool,
    #[serde(flatten)]
    pub working: Working,
}

/// Whom of a basis's insured a unit consists of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AgeGroup {
    /// In a tariff without savings, all ages.
    Adults,
    Children,
    /// Those of all bases together.
    JointChildren,
}

impl AgeGroup {
    pub(super) fn of_children(tariff: &Tariff) -> Self {
        match tariff.trigger_children {
            TriggerChildren::ByBasis => Self::Children,
            TriggerChildren::Joint => Self::JointChildren,
        }
    }
}

/// An observation unit, without any figures.
pub(super) struct Observed {
    pub group: AgeGroup,
    pub name: String,
    /// The labels of its bases.
    bases: BTreeSet<String>,
}

impl Observed {
    pub fn new(basis: &Basis, group: AgeGroup) -> Self {
        Self { group, name: unit_name(basis, group), bases: BTreeSet::from([basis.label()]) }
    }

    pub fn include(&mut self, basis: &Basis) {
        self.bases.insert(basis.label());
    }

    pub fn label(&self) -> String {
        Vec::from_iter(self.bases.iter().map(String::as_str)).join(" and ")
    }
}

impl Unit {
    pub(super) fn new(observed: &Observed, factor: Decimal, threshold: Decimal, working: Working) -> Self {
        let deviation = (round(factor, COMPARED_PLACES) - Decimal::ONE).abs();
        Self {
            unit: observed.name.clone(),
            basis: observed.label(),
            bases: observed.bases.iter().cloned().collect(),
            factor: rate(factor),
            threshold,
            review_due: deviation > threshold,
            working,
        }
    }

    pub fn is_of_claims(&self) -> bool {
        matches!(self.working, Working::Claims { .. })
    }

    fn deviation(&self) -> Decimal {
        (self.factor - Decimal::ONE).abs()
    }
}

pub(super) fn unit_name(basis: &Basis, group: AgeGroup) -> String {
    if group != AgeGroup::Adults {
        return "children and youths".to_owned();
    }
    match basis.spec.sex {
        Some(sex) => format!("adults ({sex})"),
        None if basis.spec.table.is_none() => "all ages".to_owned(),
        None => "adults".to_owned(),
    }
}

#[derive(Debug, Serialize)]
pub struct Triggers {
    pub tariff: TariffCode,
    /// The claims factor that lies furthest from 1; without claims, the mortality factor.
    pub factor: Decimal,
    /// In any unit.
    pub review_due: bool,
    pub units: Vec<Unit>,
    /// The units that the file of claims has no rows for. `review_due` says nothing of their claims.
    pub unobserved: Vec<String>,
}

impl Triggers {
    pub fn new(tariff: &Tariff, units: Vec<Unit>, unobserved: Vec<String>) -> Self {
        let leading = units.iter().max_by_key(|unit| (unit.is_of_claims(), unit.deviation()));
        let factor = leading.map_or(Decimal::ONE, |unit| unit.factor);
        let review_due = units.iter().any(|unit| unit.review_due);
        Self { tariff: tariff.code.clone(), factor, review_due, units, unobserved }
    }
}
