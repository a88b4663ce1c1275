//! What is allowed to load but deserves an actuary's look.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::{BandBy, Basis, Line, Role, Rules, Tariff, Terms};
use crate::base::calendar::{Age, Date};

/// § 8(3) KVAV: no single reserve may be negative for longer, nor for more than half of the cover's future term.
const NEGATIVE_YEARS: Age = 15;
/// § 8(3) KVAV: the total reserve of one year's entrants may be negative for at most this long.
const COHORT_NEGATIVE_YEARS: Age = 4;
/// § 10(3) KVAV: the most entry ages in one group of a training tariff.
const GROUP_AGES: Age = 5;
/// New business above this age is too rare for its premiums' order to matter, and tables flatten there.
const LAST_USUAL_ENTRY_AGE: Age = 64;

/// `today` is the day up to which the years' figures should be there.
pub fn warnings(rules: &Rules, today: Date) -> Vec<String> {
    let mut warnings: Vec<_> = rules.tariffs.iter().flat_map(of_tariff).collect();
    let year = today.year();
    let has_capped_tariff = rules.tariffs.iter().any(|tariff| tariff.role.is_some_and(Role::is_capped));
    if has_capped_tariff && rules.statutory_maximum(year).is_none() {
        warnings.push(format!(
            "years/{year}.toml has no statutory_maximum, so the standard and basic tariffs are not capped"
        ));
    }
    let has_care = rules.tariffs.iter().any(|tariff| tariff.line == Line::CareCompulsory);
    if has_care && rules.care_maximum(today).is_none() {
        warnings.push(format!("years/{year}.toml has no care_maximum, so compulsory care is not capped"));
    }
    let has_full_cover = rules.tariffs.iter().any(|tariff| tariff.line == Line::Full);
    let has_basic_tariff = rules.tariffs.iter().any(|tariff| tariff.role == Some(Role::Basic));
    if has_full_cover && !has_basic_tariff {
        warnings.push(
            "no tariff has role = \"basic\", so transfer values are not capped at the basic tariff's reserve"
                .to_owned(),
        );
    }
    warnings
}

fn of_tariff(tariff: &Tariff) -> Vec<String> {
    let of_basis = |basis: &Basis| {
        let found =
            [long_negative_reserve(basis), negative_cohort(basis), falling_premium(basis), wide_group(tariff, basis)];
        let prefix = format!("tariff {}, basis {}", tariff.code, basis.label());
        found.into_iter().flatten().map(move |warning| format!("{prefix}: {warning}"))
    };
    tariff.bases.iter().flat_map(of_basis).collect()
}

/// For how many years the reserve is negative after an entry.
struct NegativeSpell {
    entry: Age,
    years: Age,
}

/// One for each entry age that is zillmered.
fn negative_spells(basis: &Basis) -> impl Iterator<Item = NegativeSpell> {
    let terms = Terms::per_unit(basis);
    let omega = basis.last_age();
    let zillmered =
        (basis.adult_age().unwrap_or(Age::MAX)..=omega).filter(|&age| !basis.at(age).zillmer_rate.is_zero());
    zillmered.map(move |entry| {
        let negative = |age: &Age| terms.reserve(*age, terms.exact_new_net(entry)) < Decimal::ZERO;
        NegativeSpell { entry, years: (entry..=omega).take_while(negative).count() as Age }
    })
}

fn long_negative_reserve(basis: &Basis) -> Option<String> {
    let too_long = |spell: &NegativeSpell| {
        let term = basis.last_age() + 1 - spell.entry;
        spell.years > NEGATIVE_YEARS || 2 * spell.years > term
    };
    negative_spells(basis).find(too_long).map(|NegativeSpell { entry, years }| {
        format!(
            "after entry at {entry}, Zillmering keeps the reserve negative for {years} years; \
             § 8(3) KVAV allows {NEGATIVE_YEARS}, and at most half of the remaining term"
        )
    })
}

/// The mix of entry ages is unknown here, so this warns only where every mix would break the rule.
fn negative_cohort(basis: &Basis) -> Option<String> {
    let shortest = negative_spells(basis).map(|spell| spell.years).min()?;
    (shortest > COHORT_NEGATIVE_YEARS).then(|| {
        format!(
            "Zillmering keeps the reserve of every entry age negative for {shortest} years or more; \
             § 8(3) KVAV allows {COHORT_NEGATIVE_YEARS} for one year's entrants together"
        )
    })
}

/// The drop at the senior age and the relief of a levelled profile are intended, so neither counts.
fn falling_premium(basis: &Basis) -> Option<String> {
    let monthly = |age| Terms::per_unit(basis).new_monthly(age);
    let intended =
        |age| (basis.spec.senior.is_some() && age == basis.spec.senior_age) || !basis.at(age).relief.is_zero();
    let mut ages = basis.adult_age()? + 1..=basis.last_age().min(LAST_USUAL_ENTRY_AGE);
    let age = ages.find(|&age| monthly(age) < monthly(age - 1) && !intended(age))?;
    Some(format!(
        "the new-business premium falls from {} at age {} to {} at age {age}",
        monthly(age - 1),
        age - 1,
        monthly(age)
    ))
}

/// The first band has no first age, so it cannot be told.
fn wide_group(tariff: &Tariff, basis: &Basis) -> Option<String> {
    if tariff.band_by != BandBy::EntryAge {
        return None;
    }
    let mut pairs = basis.spec.bands.array_windows();
    let [_, band] = pairs.find(|[before, band]| band.to_age - before.to_age > GROUP_AGES)?;
    Some(format!("the band to age {} has more than the {GROUP_AGES} entry ages that § 10(3) KVAV allows", band.to_age))
}
