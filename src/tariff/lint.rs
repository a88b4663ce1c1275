//! What is allowed to load but deserves an actuary's look.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::{Basis, Line, Role, Rules, Tariff, Terms};
use crate::base::calendar::{Age, Date};

/// § 8(3) KVAV: no single reserve may be negative for longer, nor for more than half of the cover's future term.
const NEGATIVE_YEARS: Age = 15;
/// § 8(3) KVAV: the total reserve of one year's entrants may be negative for at most this long.
const COHORT_NEGATIVE_YEARS: Age = 4;
/// New business above this age is too rare for its premiums' order to matter, and tables flatten there.
const LAST_USUAL_ENTRY_AGE: Age = 64;

/// `today` is the day up to which the years' figures should be there.
pub fn warnings(rules: &Rules, today: Date) -> Vec<String> {
    let has = |wanted: &dyn Fn(&Tariff) -> bool| rules.tariffs.iter().any(wanted);
    let mut warnings: Vec<_> = rules.tariffs.iter().flat_map(of_tariff).collect();
    if has(&|tariff| tariff.role.is_some())
        && rules.year(today.year()).is_none_or(|year| year.statutory_maximum.is_none())
    {
        warnings.push(format!(
            "years/{}.toml has no statutory_maximum, so the standard and basic tariffs are not capped",
            today.year()
        ));
    }
    if has(&|tariff| tariff.line == Line::Full) && !has(&|tariff| tariff.role == Some(Role::Basic)) {
        warnings.push(
            "no tariff has role = \"basic\", so transfer values are not capped at the basic tariff's reserve"
                .to_owned(),
        );
    }
    warnings
}

fn of_tariff(tariff: &Tariff) -> Vec<String> {
    let of_basis = |basis: &Basis| {
        let found = [long_negative_reserve(basis), negative_cohort(basis), falling_premium(basis)];
        let prefix = format!("tariff {}, basis {}", tariff.code, basis.label());
        found.into_iter().flatten().map(move |warning| format!("{prefix}: {warning}"))
    };
    tariff.bases.iter().flat_map(of_basis).collect()
}

/// The entry ages that are zillmered, each with the number of years for which its reserve is negative.
fn negative_years(basis: &Basis) -> impl Iterator<Item = (Age, Age)> {
    let (terms, omega) = (Terms::per_unit(basis), basis.last_age());
    let zillmered =
        (basis.adult_age().unwrap_or(Age::MAX)..=omega).filter(|&age| !basis.at(age).zillmer_rate.is_zero());
    zillmered.map(move |entry| {
        let negative = |age: &Age| terms.reserve(*age, terms.exact_new_net(entry)) < Decimal::ZERO;
        (entry, (entry..=omega).take_while(negative).count() as Age)
    })
}

fn long_negative_reserve(basis: &Basis) -> Option<String> {
    let too_long = |&(entry, years): &(Age, Age)| years > NEGATIVE_YEARS || 2 * years > basis.last_age() + 1 - entry;
    negative_years(basis).find(too_long).map(|(entry, years)| {
        format!(
            "after entry at {entry}, Zillmering keeps the reserve negative for {years} years; \
             § 8(3) KVAV allows {NEGATIVE_YEARS}, and at most half of the remaining term"
        )
    })
}

/// The mix of entry ages is unknown here, so this warns only where every mix would break the rule.
fn negative_cohort(basis: &Basis) -> Option<String> {
    let shortest = negative_years(basis).map(|(_, years)| years).min()?;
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
