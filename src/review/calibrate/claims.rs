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

#[derive(Default)]
struct AgeSums {
    exposure: Decimal,
    claims: Decimal,
}

/// An age is left out if its exposure is too small to give a claim per person within the limit of amounts.
pub fn raw_claims(observations: &[Observation]) -> BTreeMap<Age, RawClaim> {
    let mut ages = BTreeMap::<Age, AgeSums>::new();
    for row in observations {
        let sums = ages.entry(row.age).or_default();
        sums.exposure += row.exposure;
        sums.claims += row.claims;
    }
    let mut raw = BTreeMap::new();
    for (age, sums) in ages {
        if let Some(per_person) = ratio(sums.claims, sums.exposure)
            && per_person.abs() <= limits::AMOUNT
        {
            raw.insert(age, RawClaim { exposure: sums.exposure, per_person });
        }
    }
    raw
}
