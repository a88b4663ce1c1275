//! The claims trigger (§ 15 KVAV): the base claim extrapolated from three observed years, over the calculated one.

use std::collections::BTreeMap;

use super::base_claims::UnitSums;
use super::verdict::{AgeGroup, ClaimsHistory, Observed, Unit, unit_name};
use crate::base::calendar::{Age, Date, Year, year_end};
use crate::review::basis::basis_for;
use crate::review::observation::{CalculatedClaim, Observation};
use crate::tariff::{Basis, Sex, Tariff};

/// § 15(2) KVAV.
const TRIGGER_YEARS: Year = 3;
/// § 17(1) KVAV.
const HISTORY_YEARS: Year = 4;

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
    let units = unit_sums(tariff, day, observations, skipped_years, TRIGGER_YEARS)?;
    units.iter().map(|sums| sums.trigger(tariff).map_err(Objection::to_all)).collect()
}

/// The actual and calculated claims of each unit in the last four years, on the bases of `day`.
pub fn histories(
    tariff: &Tariff,
    day: Date,
    observations: &[Observation],
    skipped_years: Age,
) -> Result<Vec<ClaimsHistory>, Objection> {
    let units = unit_sums(tariff, day, observations, skipped_years, HISTORY_YEARS)?;
    Ok(units.iter().map(|sums| sums.history(HISTORY_YEARS)).collect())
}

/// Of so many years up to the last observed one.
fn unit_sums(
    tariff: &Tariff,
    day: Date,
    observations: &[Observation],
    skipped_years: Age,
    years: Year,
) -> Result<Vec<UnitSums>, Objection> {
    let last_year = last_observed_year(observations).ok_or(Objection::to_all("has no rows below its header"))?;
    let first_year = last_year - years + 1;
    let mut units = BTreeMap::new();
    for row in observations.iter().filter(|row| row.year >= first_year) {
        if is_skipped(row, skipped_years)? {
            continue;
        }
        let basis = basis_for(tariff, day, row.sex).map_err(|cause| Objection::to_row(row, "sex", cause))?;
        let is_outgrown = tariff.is_outgrown(basis, row.age);
        if row.is_empty() && (is_outgrown || !basis.at(row.age).insurable) {
            continue;
        }
        if is_outgrown {
            let cause = format!("the training tariff {} ends with age {}", tariff.code, basis.last_age());
            return Err(Objection::to_row(row, "age", cause));
        }
        let group = age_group(tariff, basis, row.age);
        let is_joint = group == AgeGroup::JointChildren;
        let calculated =
            if is_joint { CalculatedClaim::of_band(basis, row.age) } else { CalculatedClaim::at(basis, row.age) };
        let calculated =
            calculated.map_err(|cause| Objection::to_row(row, "age", format!("tariff {}: {cause}", tariff.code)))?;
        let key = UnitKey { group, sex: basis.spec.sex.filter(|_| !is_joint) };
        let new_sums = || UnitSums::new(Observed::new(basis, group), calculated.base_claim, last_year, skipped_years);
        units.entry(key).or_insert_with(new_sums).add(row, basis, calculated.profile);
    }
    if units.is_empty() {
        let left_out = if skipped_years > 0 { " once the first years after entry are left out" } else { "" };
        let cause = format!("has no rows of insured ages in {first_year} to {last_year}{left_out}");
        return Err(Objection::to_all(cause));
    }
    Ok(units.into_values().collect())
}

/// The names of those bases' observation units for which `observed` has no trigger.
pub fn unobserved(bases: &[&Basis], observed: &[Unit]) -> Vec<String> {
    let mut names = Vec::new();
    for basis in bases {
        let has_children = basis.adult_age().is_some_and(|age| age > 0) && !basis.spec.bands.is_empty();
        let groups = [AgeGroup::Adults].into_iter().chain(has_children.then_some(AgeGroup::Children));
        for name in groups.map(|group| unit_name(basis, group)) {
            if !observed.iter().any(|unit| unit.unit == name && unit.bases.contains(&basis.label())) {
                names.push(format!("{name} on the basis of {}", basis.label()));
            }
        }
    }
    names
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

fn age_group(tariff: &Tariff, basis: &Basis, age: Age) -> AgeGroup {
    match basis.adult_age() {
        Some(adult_age) if age < adult_age => AgeGroup::of_children(tariff),
        _ => AgeGroup::Adults,
    }
}

/// Tells the units apart, and puts them in the order of the result.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct UnitKey {
    group: AgeGroup,
    sex: Option<Sex>,
}
