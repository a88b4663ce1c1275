//! Graduation (Ausgleichung) of observed claims by a straight line.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, RoundingStrategy, dec};

use super::claims::{Claims, LEAST_CLAIM, PROFILE_PLACES, RawClaim, WithoutExposure, raw_claims};
use crate::base::calendar::Age;
use crate::base::money::{ratio, round};
use crate::review::observation::Observation;
use crate::review::rate::rate;

/// Up to this variance of the ages, the exposure lies at one age in all but name.
const NEGLIGIBLE_VARIANCE: Decimal = dec!(0.000001);

/// A least-squares line through claims per person, weighted by exposure.
struct Line {
    mean_age: Decimal,
    mean_claim: Decimal,
    slope: Decimal,
}

impl Line {
    /// Absent unless there is exposure at two ages or more.
    fn through(raw: &BTreeMap<Age, RawClaim>) -> Option<Self> {
        let mean_age = weighted_mean(raw, |age, _| age);
        let mean_claim = weighted_mean(raw, |_, claim| claim);
        let covariance = weighted_mean(raw, |age, claim| (age - mean_age) * (claim - mean_claim));
        let variance = weighted_mean(raw, |age, _| (age - mean_age) * (age - mean_age));
        if variance <= NEGLIGIBLE_VARIANCE {
            return None;
        }
        let slope = ratio(covariance, variance)?;
        Some(Self { mean_age, mean_claim, slope })
    }

    fn at(&self, age: Age) -> Decimal {
        self.mean_claim + self.slope * (Decimal::from(age) - self.mean_age)
    }
}

/// The mean of `value(age, claim per person)`, weighted by exposure.
fn weighted_mean(raw: &BTreeMap<Age, RawClaim>, value: impl Fn(Decimal, Decimal) -> Decimal) -> Decimal {
    let total_exposure: Decimal = raw.values().map(|claim| claim.exposure).sum();
    let mut mean = Decimal::ZERO;
    for (&age, claim) in raw {
        let weight = claim.exposure / total_exposure;
        mean += weight * value(age.into(), claim.per_person);
    }
    mean
}

/// The lowest base claim, in whole cents, with which the rounded profile covers every raw value.
fn covering_base_claim(raw: &BTreeMap<Age, RawClaim>, profile: impl Fn(Age) -> Decimal) -> Decimal {
    let needed = raw.iter().filter_map(|(&age, claim)| ratio(claim.per_person, round(profile(age), PROFILE_PLACES)));
    let highest = needed.max().unwrap_or(Decimal::ZERO);
    highest.round_dp_with_strategy(2, RoundingStrategy::AwayFromZero)
}

/// The line as a profile that is 1 at the reference age. Its ages are the observed ones, unless the caller sets an end.
pub fn graduate(
    observations: &[Observation],
    reference_age: Age,
    first_age: Option<Age>,
    last_age: Option<Age>,
) -> Result<Claims, String> {
    let raw = raw_claims(observations, WithoutExposure::Refuse)?;
    let line = Line::through(&raw).ok_or("a line needs exposure at two ages or more")?;

    let observed_ages = || raw.keys().copied();
    let first_age = first_age.or(observed_ages().min()).unwrap_or(0);
    let last_age = last_age.or(observed_ages().max()).unwrap_or(0);
    if first_age > last_age {
        return Err(format!("the profile would have no ages: its first, {first_age}, is above its last, {last_age}"));
    }
    let mut used_ages = (first_age..=last_age).chain(observed_ages()).chain([reference_age]);
    if let Some(age) = used_ages.find(|&age| line.at(age) < LEAST_CLAIM) {
        return Err(format!("the line gives no positive claims at age {age}; a straight line does not fit these ages"));
    }

    let profile_at = |age| line.at(age) / line.at(reference_age);
    let profile = (first_age..=last_age).map(|age| (age, profile_at(age))).collect();
    let base_claim = covering_base_claim(&raw, profile_at);
    Ok(Claims {
        intercept: Some(rate(line.at(0))),
        slope: Some(rate(line.slope)),
        ..Claims::new(base_claim, profile, &raw)
    })
}
