//! The claims trigger (§ 15 KVAV): the base claim extrapolated from three observed years, over the calculated one.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, dec};

use super::verdict::{AgeGroup, ObservedYear, Unit, Working};
use crate::base::calendar::{Age, Date, Year, year_end};
use crate::base::limits;
use crate::base::money::{Cents, ratio};
use crate::review::basis::basis_for;
use crate::review::observation::{CalculatedClaim, Observation};
use crate::review::rate::rate;
use crate::tariff::{Basis, Sex, Tariff};

/// Why observations cannot be used.
#[derive(Debug)]
pub struct Objection {
    /// Absent if no single observation is to blame.
    pub place: Option<Place>,
    pub cause: String,
}

#[derive(Debug, PartialEq)]
pub struct Place {
    pub line: u64,
    pub field: &'static str,
}

impl Objection {
    fn to_all(cause: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into() }
    }

    fn to_row(row: &Observation, field: &'static str, cause: impl Into<String>) -> Self {
        Self { place: Some(Place { line: row.line, field }), cause: cause.into() }
    }
}

fn last_observed_year(observations: &[Observation]) -> Option<Year> {
    observations.iter().map(|row| row.year).max()
}

/// The day whose bases are compared unless the user names one: the end of the year in which the comparison is made,
/// or the tariff's first day if that is later.
pub fn usual_day(tariff: &Tariff, observations: &[Observation]) -> Date {
    // Any day will do without observations, which `claims` refuses.
    let last_year = last_observed_year(observations).unwrap_or(0);
    let day = year_end(last_year + 1);
    tariff.bases.first().map_or(day, |oldest| day.max(oldest.spec.valid_from))
}

/// The claims trigger of each unit, from the last three years. Rows with a duration below `skipped_years` are left out.
pub fn claims(
    tariff: &Tariff,
    day: Date,
    observations: &[Observation],
    skipped_years: Age,
) -> Result<Vec<Unit>, Objection> {
    let last_year = last_observed_year(observations).ok_or(Objection::to_all("has no rows below its header"))?;
    let first_year = last_year - 2;
    let mut units = BTreeMap::new();
    for row in observations.iter().filter(|row| row.year >= first_year) {
        if is_skipped(row, skipped_years)? {
            continue;
        }
        let basis = basis_for(tariff, day, row.sex).map_err(|cause| Objection::to_row(row, "sex", cause))?;
        let Some(calculated) = CalculatedClaim::at(basis, row.age) else {
            let cause = format!("tariff {} has no claims at age {}", tariff.code, row.age);
            return Err(Objection::to_row(row, "age", cause));
        };
        let group = age_group(basis, row.age);
        let sums = units.entry(UnitKey { group, sex: basis.spec.sex }).or_insert_with(|| UnitSums {
            basis,
            group,
            calculated_base_claim: calculated.base_claim,
            first_year,
            last_year,
            years: BTreeMap::new(),
        });
        sums.add(row, calculated.profile);
    }
    if units.is_empty() {
        return Err(Objection::to_all("has no rows left once the first years after entry are left out"));
    }
    units.values().map(|sums| sums.trigger(tariff).map_err(Objection::to_all)).collect()
}

fn is_skipped(row: &Observation, skipped_years: Age) -> Result<bool, Objection> {
    if skipped_years <= 0 {
        return Ok(false);
    }
    match row.duration {
        Some(duration) => Ok(duration < skipped_years),
        None => Err(Objection::to_row(row, "duration", "is needed to leave out the first years")),
    }
}

fn age_group(basis: &Basis, age: Age) -> AgeGroup {
    match basis.adult_age() {
        Some(adult_age) if age < adult_age => AgeGroup::Children,
        _ => AgeGroup::Adults,
    }
}

/// Tells the units apart, and puts them in the order of the result.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct UnitKey {
    group: AgeGroup,
    sex: Option<Sex>,
}

#[derive(Clone, Copy, Default)]
struct YearSums {
    /// `S`.
    claims: Decimal,
    /// `Σ L(x)·profile(x)`.
    weighted_exposure: Decimal,
}

/// The observations of one unit.
struct UnitSums<'a> {
    basis: &'a Basis,
    group: AgeGroup,
    calculated_base_claim: Decimal,
    first_year: Year,
    last_year: Year,
    years: BTreeMap<Year, YearSums>,
}

impl UnitSums<'_> {
    fn add(&mut self, row: &Observation, profile: Decimal) {
        let sums = self.years.entry(row.year).or_default();
        sums.claims += row.claims;
        sums.weighted_exposure += row.exposure * profile;
    }

    /// A year without rows has no claims and no exposure.
    fn sums(&self, year: Year) -> YearSums {
        self.years.get(&year).copied().unwrap_or_default()
    }

    /// The observed base claim (Grundkopfschaden): `G = S / Σ L(x)·profile(x)`.
    fn base_claim(&self, year: Year) -> Result<Decimal, String> {
        let sums = self.sums(year);
        match ratio(sums.claims, sums.weighted_exposure) {
            Some(base_claim) if base_claim.abs() < limits::ACTUAL => Ok(base_claim),
            _ => Err(format!(
                "needs the three years {} to {} for each unit, but one has no exposure in {year}",
                self.first_year, self.last_year
            )),
        }
    }

    fn observed_year(&self, year: Year, base_claim: Decimal) -> ObservedYear {
        let sums = self.sums(year);
        ObservedYear {
            year,
            claims: Cents::of(sums.claims),
            weighted_exposure: rate(sums.weighted_exposure),
            base_claim: Cents::of(base_claim),
        }
    }

    fn trigger(&self, tariff: &Tariff) -> Result<Unit, String> {
        let second_year = self.first_year + 1;
        let first = self.base_claim(self.first_year)?;
        let second = self.base_claim(second_year)?;
        let third = self.base_claim(self.last_year)?;

        let extrapolated = extrapolate(first, second, third);
        let factor = ratio(extrapolated, self.calculated_base_claim)
            .ok_or_else(|| format!("cannot be compared: the base claim of {} is 0", tariff.code))?;

        let working = Working::Claims {
            years: vec![
                self.observed_year(self.first_year, first),
                self.observed_year(second_year, second),
                self.observed_year(self.last_year, third),
            ],
            extrapolated_base_claim: Cents::of(extrapolated),
            calculated_base_claim: Cents::of(self.calculated_base_claim),
        };
        Ok(Unit::new(self.basis, self.group, factor, tariff.trigger_threshold, working))
    }
}

/// The least-squares line through three years' base claims, two years after the third.
fn extrapolate(first: Decimal, second: Decimal, third: Decimal) -> Decimal {
    dec!(1.5) * (third - first) + (first + second + third) / dec!(3)
}
