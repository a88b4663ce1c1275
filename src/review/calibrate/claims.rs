//! Claims by age: as observed, and as a calibration proposes them.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, dec};
use serde::Serialize;

use crate::base::calendar::Age;
use crate::base::limits;
use crate::base::money::{Cents, ratio, round};
use crate::review::observation::Observation;

pub const PROFILE_PLACES: u32 = 6;
/// A claim below a cent counts as none.
pub const LEAST_CLAIM: Decimal = dec!(0.01);

/// A factor on the base claim for each age.
pub type Profile = BTreeMap<Age, Decimal>;

#[derive(Debug, Serialize)]
pub struct AgeClaims {
    pub age: Age,
    pub profile: Decimal,
    /// `base_claim · profile`.
    pub calculated: Cents,
    /// Per person.
    pub observed: Option<Cents>,
}

/// A base claim and a profile. As CSV, its ages are a file for a basis's `profile`.
#[derive(Debug, Serialize)]
pub struct Claims {
    pub base_claim: Cents,
    /// Of a graduation: the line `intercept + slope · age`.
    pub intercept: Option<Decimal>,
    pub slope: Option<Decimal>,
    pub ages: Vec<AgeClaims>,
    pub basis: String,
}

impl Claims {
    pub(super) fn new(base_claim: Decimal, profile: Profile, observed: &BTreeMap<Age, RawClaim>) -> Self {
        let base_claim = Cents::of(base_claim);
        let mut ages = Vec::new();
        for (age, exact) in profile {
            let profile = round(exact, PROFILE_PLACES);
            let observed = observed.get(&age).map(|raw| Cents::of(raw.per_person));
            ages.push(AgeClaims { age, profile, calculated: base_claim.scaled_by(profile), observed });
        }
        Self { base_claim, intercept: None, slope: None, ages, basis: format!("base_claim = {base_claim}") }
    }
}

/// What was observed at one age, over all years.
pub struct RawClaim {
    pub exposure: Decimal,
    pub per_person: Decimal,
}

struct AgeSums {
    /// Of the age's first row.
    line: u64,
    exposure: Decimal,
    claims: Decimal,
}

/// What becomes of an age that has claims, but no exposure.
#[derive(Clone, Copy, PartialEq)]
pub enum WithoutExposure {
    /// Its claims would be lost.
    Refuse,
    /// The caller counts its claims elsewhere.
    Skip,
}

/// An age with neither exposure nor claims was not observed, and is left out.
pub fn raw_claims(
    observations: &[Observation],
    without_exposure: WithoutExposure,
) -> Result<BTreeMap<Age, RawClaim>, String> {
    let mut ages = BTreeMap::new();
    for row in observations.iter().filter(|row| !row.is_empty()) {
        let sums = ages.entry(row.age).or_insert(AgeSums { line: row.line, exposure: dec!(0), claims: dec!(0) });
        sums.exposure += row.exposure;
        sums.claims += row.claims;
    }
    let mut raw = BTreeMap::new();
    for (age, AgeSums { line, exposure, claims }) in ages {
        if exposure.is_zero() {
            if without_exposure == WithoutExposure::Refuse && !claims.is_zero() {
                return Err(format!("line {line}, field exposure: age {age} has claims, but no exposure"));
            }
            continue;
        }
        let per_person = ratio(claims, exposure).filter(|claim| claim.abs() <= limits::AMOUNT).ok_or_else(|| {
            let limit = limits::AMOUNT;
            format!("line {line}, field claims: at age {age}, the claims per person exceed the limit of {limit} euros")
        })?;
        raw.insert(age, RawClaim { exposure, per_person });
    }
    Ok(raw)
}
