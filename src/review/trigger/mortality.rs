//! The mortality trigger (§ 16 KVAV): present values of claims under the newest table, over those under the tariff's.

use std::ops::RangeInclusive;

use rust_decimal::{Decimal, dec};

use super::verdict::{AgeGroup, AgeRange, Unit, Working};
use crate::base::calendar::Age;
use crate::base::money::ratio;
use crate::review::rate::rate;
use crate::tariff::{Basis, BasisSpec, Line, Table, TableRow, Tariff};

/// § 155(4) VAG.
const THRESHOLD: Decimal = dec!(0.05);
const AGE_RANGES: &[RangeInclusive<Age>] = &[21..=45, 46..=70, 71..=95];
const DAILY_SICKNESS_RANGES: &[RangeInclusive<Age>] = &[21..=45, 46..=65];

/// The trigger of one basis: the highest of the age ranges' means.
/// `newest` has a probability for each age of its table.
pub fn mortality(tariff: &Tariff, basis: &Basis, newest: &[Decimal]) -> Result<Unit, String> {
    let code = &tariff.code;
    let Some(table) = &basis.spec.table else {
        return Err(format!("tariff {code} is calculated without mortality"));
    };
    let required = without_lapses(basis, with_mortality(table, newest))?;
    let calculated = without_lapses(basis, table.clone())?;

    let statutory_ranges = if tariff.line == Line::DailySickness { DAILY_SICKNESS_RANGES } else { AGE_RANGES };
    let mut ranges = Vec::new();
    let mut highest_mean = None;
    for ages in statutory_ranges {
        let first_age = table.first_age.max(*ages.start());
        let last_age = table.last_age().min(*ages.end());
        if let Some(mean) = mean_ratio(&required, &calculated, first_age..=last_age) {
            highest_mean = highest_mean.max(Some(mean));
            ranges.push(AgeRange { first_age, last_age, mean: rate(mean) });
        }
    }
    let factor = highest_mean.ok_or_else(|| format!("tariff {code} has no claims at the ages 21 to 95"))?;
    Ok(Unit::new(basis, AgeGroup::Adults, factor, THRESHOLD, Working::Mortality { ranges }))
}

fn with_mortality(table: &Table, mortality: &[Decimal]) -> Table {
    let mut table = table.clone();
    for (row, mortality) in table.rows.iter_mut().zip(mortality) {
        row.mortality = *mortality;
    }
    table
}

/// The basis's claims and interest on that table, with deaths as the only decrement and without any costs.
fn without_lapses(basis: &Basis, mut table: Table) -> Result<Basis, String> {
    for row in &mut table.rows {
        row.mortality = row.mortality.min(Decimal::ONE - TableRow::LEAST_SURVIVAL);
        row.lapse = Decimal::ZERO;
        row.zillmer_months = Decimal::ZERO;
    }
    let spec = BasisSpec {
        table: Some(table),
        interest: basis.spec.interest,
        base_claim: basis.spec.base_claim,
        expires: basis.spec.expires,
        ..BasisSpec::default()
    };
    Basis::new(spec).map_err(|flaw| flaw.cause)
}

/// The mean of `A_required(x) / A_calculated(x)` over those of the ages that have claims; absent if none has.
fn mean_ratio(required: &Basis, calculated: &Basis, ages: RangeInclusive<Age>) -> Option<Decimal> {
    let ratio_at = |age| ratio(required.at(age).claims_value, calculated.at(age).claims_value);
    let ratios: Vec<_> = ages.filter_map(ratio_at).collect();
    ratio(ratios.iter().sum(), ratios.len().into())
}
