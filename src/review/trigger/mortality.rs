//! The mortality trigger (§ 16 KVAV): present values of claims under the newest table, over those under the tariff's.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rust_decimal::{Decimal, dec};

use super::newest::{NewestMortality, OLDEST_COMPARED_AGE};
use super::verdict::{AgeGroup, AgeRange, Observed, Unit, Working};
use crate::base::calendar::Age;
use crate::base::money::ratio;
use crate::review::rate::rate;
use crate::tariff::{Basis, Line, Table, Tariff};

/// § 155(4) VAG.
const THRESHOLD: Decimal = dec!(0.05);
const AGE_RANGES: &[RangeInclusive<Age>] = &[21..=45, 46..=70, 71..=OLDEST_COMPARED_AGE];
const DAILY_SICKNESS_RANGES: &[RangeInclusive<Age>] = &[21..=45, 46..=65];

/// The trigger of one basis: the highest of the age ranges' means.
pub fn mortality(tariff: &Tariff, basis: &Basis, newest: &NewestMortality) -> Result<Unit, String> {
    let code = &tariff.code;
    let Some(table) = &basis.spec.table else {
        return Err(format!("tariff {code} is calculated without mortality"));
    };
    let omega = table.last_age();
    let required = claims_values(basis, table, |age| newest.at(age, omega));
    let calculated = claims_values(basis, table, |age| table.row(age).mortality);

    let statutory_ranges = if tariff.line == Line::DailySickness { DAILY_SICKNESS_RANGES } else { AGE_RANGES };
    let mut ranges = Vec::new();
    let mut highest_mean = None;
    for ages in statutory_ranges {
        let first_age = table.first_age.max(*ages.start());
        let last_age = omega.min(*ages.end());
        if let Some(mean) = mean_ratio(&required, &calculated, first_age..=last_age) {
            highest_mean = highest_mean.max(Some(mean));
            ranges.push(AgeRange { first_age, last_age, mean: rate(mean) });
        }
    }
    let factor = highest_mean.ok_or_else(|| format!("tariff {code} has no claims at the ages that are compared"))?;
    let working = Working::Mortality { ranges, continued: newest.continuation(omega) };
    Ok(Unit::new(&Observed::new(basis, AgeGroup::Adults), factor, THRESHOLD, working))
}

/// A table of `survivors` does not tell deaths from lapses, and shows as one without lapses.
pub fn doubt_about_deaths(basis: &Basis) -> Option<String> {
    let has_lapses = basis.spec.table.as_ref()?.has_lapses();
    (!has_lapses).then(|| {
        format!(
            "the basis of {} has no lapses, so all its decrements count as deaths; if they include lapses, as \
             `survivors` may, the factor is too high",
            basis.label()
        )
    })
}

/// `A(x)` for each age of a table.
type ClaimsValues = BTreeMap<Age, Decimal>;

/// With the basis's interest and true profile, and deaths as the only decrement:
/// `A(x) = K(x) + A(x+1)·(1 − q(x))/(1 + i)`.
fn claims_values(basis: &Basis, table: &Table, mortality: impl Fn(Age) -> Decimal) -> ClaimsValues {
    let mut values = ClaimsValues::new();
    let mut value = Decimal::ZERO;
    for age in (table.first_age..=table.last_age()).rev() {
        let claim = basis.spec.base_claim * table.row(age).profile;
        let discount = (Decimal::ONE - mortality(age)) / (Decimal::ONE + basis.spec.interest);
        value = claim + value * discount;
        values.insert(age, value);
    }
    values
}

/// The mean of `A_required(x) / A_calculated(x)` over those of the ages that have claims; absent if none has.
fn mean_ratio(required: &ClaimsValues, calculated: &ClaimsValues, ages: RangeInclusive<Age>) -> Option<Decimal> {
    let ratios: Vec<_> = ages.filter_map(|age| ratio(required[&age], calculated[&age])).collect();
    ratio(ratios.iter().sum(), ratios.len().into())
}
