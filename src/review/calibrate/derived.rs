//! Claims derived from the profile of an existing basis.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::claims::{Claims, LEAST_CLAIM, Profile, WithoutExposure, raw_claims};
use crate::base::calendar::Age;
use crate::base::limits;
use crate::base::money::ratio;
use crate::review::observation::{CalculatedClaim, Observation};
use crate::tariff::{Basis, Table};

fn adult_table(basis: &Basis) -> Result<&Table, String> {
    basis.spec.table.as_ref().ok_or_else(|| "the tariff has bands only, and no profile".to_owned())
}

/// A profile for the ages of that table.
fn profile_over(table: &Table, profile_at: impl Fn(Age) -> Decimal) -> Profile {
    (table.first_age..=table.last_age()).map(|age| (age, profile_at(age))).collect()
}

/// Claims times 1 up to `limit_age`, rising linearly to `factor` over `span` years, times `factor` after it.
pub fn selection(basis: &Basis, limit_age: Age, span: Age, factor: Decimal) -> Result<Claims, String> {
    let table = adult_table(basis)?;
    let profile = profile_over(table, |age| {
        let reached = share_of_span(age - limit_age, span);
        table.row(age).profile * (Decimal::ONE + (factor - Decimal::ONE) * reached)
    });
    Ok(Claims::new(basis.spec.base_claim, profile, &BTreeMap::new()))
}

/// `years / span`, between 0 and 1. A span of no years is passed in one step.
fn share_of_span(years: Age, span: Age) -> Decimal {
    match ratio(years.clamp(0, span).into(), span.into()) {
        Some(share) => share,
        None if years > 0 => Decimal::ONE,
        None => Decimal::ZERO,
    }
}

/// The base claim of a small tariff's own claims on the profile of a support tariff (Stütztarif):
/// `G = Σ S(x) / Σ L(x)·profile(x)`.
pub fn small_tariff(support: &Basis, observations: &[Observation]) -> Result<Claims, String> {
    let table = adult_table(support)?;
    let mut claims = Decimal::ZERO;
    let mut weighted_exposure = Decimal::ZERO;
    for row in observations.iter().filter(|row| !row.is_empty()) {
        if !support.at(row.age).saves {
            return Err(format!("line {}, field age: the support tariff's profile has no age {}", row.line, row.age));
        }
        weighted_exposure += row.exposure * table.row(row.age).profile;
        claims += row.claims;
    }
    let raw = raw_claims(observations, WithoutExposure::Skip)?;
    if raw.is_empty() {
        return Err("there is no exposure".to_owned());
    }
    if weighted_exposure.is_zero() {
        return Err("there is exposure only at ages at which the support tariff's profile is 0".to_owned());
    }
    if claims < Decimal::ZERO {
        return Err("the claims are negative in total, once the risk loadings are taken off".to_owned());
    }
    let base_claim = ratio(claims, weighted_exposure)
        .filter(|claim| *claim <= limits::BASIS_AMOUNT)
        .ok_or_else(|| format!("the base claim would exceed the limit of {} euros", limits::BASIS_AMOUNT))?;
    let profile = profile_over(table, |age| table.row(age).profile);
    Ok(Claims::new(base_claim, profile, &raw))
}

/// Claims from those of women and men, by the share of women and with an uplift for extra benefits.
/// The profile has each age that either of their tables has.
pub fn unisex(
    women: &Basis,
    men: &Basis,
    women_share: Decimal,
    uplift: Decimal,
    reference_age: Age,
) -> Result<Claims, String> {
    let men_share = Decimal::ONE - women_share;
    let unisex_claim = |age| -> Result<Decimal, String> {
        let mixed = women_share * true_claim(women, age)? + men_share * true_claim(men, age)?;
        Ok(mixed * (Decimal::ONE + uplift))
    };
    let first_age = adult_table(women)?.first_age.min(adult_table(men)?.first_age);
    let last_age = women.last_age().max(men.last_age());
    if reference_age < first_age {
        return Err(format!("the reference age, {reference_age}, is below the profile's first age, {first_age}"));
    }
    let base_claim = unisex_claim(reference_age)?;
    if base_claim < LEAST_CLAIM {
        return Err("there are no claims at the reference age".to_owned());
    }
    let mut profile = Profile::new();
    for age in first_age..=last_age {
        profile.insert(age, unisex_claim(age)? / base_claim);
    }
    Ok(Claims::new(base_claim, profile, &BTreeMap::new()))
}

/// `base_claim · profile(x)`.
fn true_claim(basis: &Basis, age: Age) -> Result<Decimal, String> {
    let CalculatedClaim { base_claim, profile } = CalculatedClaim::at(basis, age)?;
    Ok(base_claim * profile)
}
