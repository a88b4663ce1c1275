//! Observed claims that lie near what the bases expect.

use fastrand::Rng;
use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Age, Year, year_end};
use crate::base::money::{Cents, ratio, round};
use crate::base::names::TariffCode;
use crate::closing::{Closing, Part};
use crate::tariff::{Basis, Calculation, Role, Rules, Tariff, Terms};

/// Observed over calculated claims in each of four years. These rise fast enough to trigger a review.
const RISING_LEVELS: [Decimal; 4] = [dec!(0.95), dec!(0.98), dec!(1.02), dec!(1.06)];
const OLDEST_OBSERVED_AGE: Age = 90;
/// The exposure falls off on both sides of it.
const COMMONEST_AGE: Age = 45;

fn exposure_at(age: Age, rng: &mut Rng) -> Decimal {
    Decimal::from(rng.i32(180..=220) - 2 * (age - COMMONEST_AGE).abs())
}

/// A factor up to so many per cent from 1.
fn noise(percent: i64, rng: &mut Rng) -> Decimal {
    Decimal::new(rng.i64(100 - percent..=100 + percent), 2)
}

/// Three years of the adults' claims up to `last_year`, which trigger a review of the basis.
pub fn claims_file(basis: &Basis, last_year: Year) -> String {
    let mut text = "Synthetic observed claims\nyear,age,exposure,claims\n".to_owned();
    let mut rng = Rng::with_seed(1);
    let first_age = basis.adult_age().unwrap_or(0);
    let last_age = basis.last_age().min(OLDEST_OBSERVED_AGE);
    for (year, level) in (last_year - 2..).zip(&RISING_LEVELS[1..]) {
        for age in first_age..=last_age {
            let exposure = exposure_at(age, &mut rng);
            let claims = Cents::of(exposure * basis.at(age).claim * level * noise(6, &mut rng));
            text += &format!("{year},{age},{exposure},{claims}\n");
        }
    }
    text
}

/// One tariff's file of four years.
pub struct ObservedClaims {
    pub tariff: TariffCode,
    pub text: String,
    /// The claims of the closed year.
    pub last_year: Cents,
}

/// For each tariff that the trustee's report needs, with about as much exposure as the closing has.
/// Those of `rising` trigger a review, and the others stay a little below the calculation.
pub fn observed_claims(closing: &Closing, rules: &Rules, rising: &Tariff) -> Vec<ObservedClaims> {
    let mut rng = Rng::with_seed(2);
    let has_claims = |tariff: &&Tariff| tariff.calculation == Calculation::Life && tariff.role != Some(Role::Relief);
    let observe = |tariff: &Tariff| {
        let steady = [Decimal::new(rng.i64(95..=99), 2); 4];
        let levels = if tariff.index == rising.index { RISING_LEVELS } else { steady };
        let split = closing.premium_split.iter().find(|split| split.tariff == tariff.code);
        let calculated = split.map_or(Cents::ZERO, |split| split.parts[Part::Claims]);
        four_years(tariff, closing.year, levels, calculated, &mut rng)
    };
    rules.tariffs.iter().filter(has_claims).map(observe).collect()
}

/// An age of one basis.
struct Cell<'a> {
    basis: &'a Basis,
    age: Age,
    exposure: Decimal,
}

fn four_years(
    tariff: &Tariff,
    last_year: Year,
    levels: [Decimal; 4],
    calculated: Cents,
    rng: &mut Rng,
) -> ObservedClaims {
    let mut cells = Vec::new();
    for basis in tariff.bases_on(year_end(last_year)) {
        let ages = (0..=basis.last_age().min(OLDEST_OBSERVED_AGE)).filter(|&age| !basis.at(age).claim.is_zero());
        cells.extend(ages.map(|age| Cell { basis, age, exposure: exposure_at(age, rng) }));
    }
    let expected = cells.iter().map(|cell| cell.exposure * Terms::per_unit(cell.basis).true_claim(cell.age)).sum();
    // A tariff without covers still needs some exposure for its trigger.
    let scale = ratio(calculated.euros().max(Decimal::ONE_HUNDRED), expected).unwrap_or(Decimal::ONE);

    let text = "# Synthetic observed claims\nyear,sex,age,exposure,claims\n".to_owned();
    let mut observed = ObservedClaims { tariff: tariff.code.clone(), text, last_year: Cents::ZERO };
    for (year, level) in (last_year - 3..).zip(levels) {
        observed.last_year = Cents::ZERO;
        for Cell { basis, age, exposure } in &cells {
            let exposure = round(exposure * scale, 6);
            let claims = Cents::of(exposure * Terms::per_unit(basis).true_claim(*age) * level * noise(2, rng));
            let sex = basis.spec.sex.map(|sex| sex.to_string()).unwrap_or_default();
            observed.text += &format!("{year},{sex},{age},{exposure},{claims}\n");
            observed.last_year += claims;
        }
    }
    observed
}
