//! Whether a tariff's premiums must be reviewed (auslösende Faktoren, § 155 VAG, §§ 15 and 16 KVAV).

use std::collections::BTreeMap;

use rust_decimal::{Decimal, dec};
use serde::Serialize;

use super::rate;
use crate::base::calendar::{Age, Date, Year, year_end};
use crate::base::money::{Cents, ratio, round};
use crate::base::names::TariffCode;
use crate::tariff::{Basis, BasisSpec, Line, Sex, Tariff};

/// § 155(4) VAG.
const MORTALITY_THRESHOLD: Decimal = dec!(0.05);
const AGE_RANGES: [(Age, Age); 3] = [(21, 45), (46, 70), (71, 95)];
const DAILY_SICKNESS_RANGES: [(Age, Age); 2] = [(21, 45), (46, 65)];

/// The observed claims of one age in one year.
#[derive(Clone, Debug, Default)]
pub struct Observation {
    pub line: u64,
    pub year: Year,
    pub age: Age,
    pub sex: Option<Sex>,
    /// Completed years since entry.
    pub duration: Option<Age>,
    pub exposure: Decimal,
    /// In total, net of risk loadings.
    pub claims: Decimal,
}

/// Why observations cannot be used, with the line and field of the one to blame.
#[derive(Debug)]
pub struct Objection {
    pub place: Option<(u64, &'static str)>,
    pub cause: String,
}

impl From<String> for Objection {
    fn from(cause: String) -> Self {
        Self { place: None, cause }
    }
}

#[derive(Debug, Serialize)]
pub struct ObservedYear {
    pub year: Year,
    pub claims: Cents,
    /// `Σ L(x)·profile(x)`.
    pub weighted_exposure: Decimal,
    pub base_claim: Cents,
}

#[derive(Debug, Serialize)]
pub struct AgeRange {
    pub first_age: Age,
    pub last_age: Age,
    pub mean: Decimal,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Working {
    Claims { years: Vec<ObservedYear>, extrapolated_base_claim: Cents, calculated_base_claim: Cents },
    Mortality { ranges: Vec<AgeRange> },
}

/// One trigger of one observation unit (Beobachtungseinheit).
#[derive(Debug, Serialize)]
pub struct Unit {
    pub unit: String,
    pub basis: String,
    pub factor: Decimal,
    pub threshold: Decimal,
    pub review_due: bool,
    #[serde(flatten)]
    pub working: Working,
}

impl Unit {
    fn new(basis: &Basis, children: bool, factor: Decimal, threshold: Decimal, working: Working) -> Self {
        let who = match basis.spec.sex {
            _ if children => "children and youths".to_owned(),
            Some(sex) => format!("adults ({sex})"),
            None if basis.spec.table.is_none() => "all ages".to_owned(),
            None => "adults".to_owned(),
        };
        // Rounded first, so that a division's last digit cannot lift exactly 10 % over the threshold.
        let review_due = (round(factor, 18) - Decimal::ONE).abs() > threshold;
        Self { unit: who, basis: basis.label(), factor: rate(factor), threshold, review_due, working }
    }
}

#[derive(Debug, Serialize)]
pub struct Triggers {
    pub tariff: TariffCode,
    /// The claims factor that lies furthest from 1; without claims, the mortality factor.
    pub factor: Decimal,
    /// In any unit.
    pub review_due: bool,
    pub units: Vec<Unit>,
}

impl Triggers {
    pub fn new(tariff: &Tariff, units: Vec<Unit>) -> Self {
        let leading = units
            .iter()
            .max_by_key(|unit| (matches!(unit.working, Working::Claims { .. }), (unit.factor - Decimal::ONE).abs()));
        let factor = leading.map_or(Decimal::ONE, |unit| unit.factor);
        Self { tariff: tariff.code.clone(), factor, review_due: units.iter().any(|unit| unit.review_due), units }
    }
}

/// The base claim of an age's unit, and the age's true profile. Bands are normed to the first.
pub fn profile(basis: &Basis, age: Age) -> Option<(Decimal, Decimal)> {
    match &basis.spec.table {
        Some(table) if age >= table.first_age => Some((basis.spec.base_claim, table.row(age).profile)),
        _ if !basis.at(age).insurable => None,
        _ => basis.spec.bands.first().and_then(|first| Some((first.claim, ratio(basis.at(age).claim, first.claim)?))),
    }
}

/// The day whose bases are compared unless the user names one: the end of the year in which the comparison is made.
pub fn usual_day(tariff: &Tariff, observations: &[Observation]) -> Date {
    let last = observations.iter().map(|row| row.year).max().unwrap_or_default();
    tariff.bases.iter().map(|basis| basis.spec.valid_from).take(1).fold(year_end(last + 1), Date::max)
}

/// A unit's basis and base claim, and each year's claims and weighted exposure.
type UnitSums<'a> = (&'a Basis, Decimal, [(Decimal, Decimal); 3]);

/// The claims trigger of each unit, from the last three years. Rows with a duration below `skipped_years` are left out.
pub fn claims(
    tariff: &Tariff,
    day: Date,
    observations: &[Observation],
    skipped_years: Age,
) -> Result<Vec<Unit>, Objection> {
    let last =
        observations.iter().map(|row| row.year).max().ok_or_else(|| "has no rows below its header".to_owned())?;
    let mut sums = BTreeMap::<_, UnitSums<'_>>::new();
    for row in observations.iter().filter(|row| row.year > last - 3) {
        let objection = |field, cause: String| Objection { place: Some((row.line, field)), cause };
        if skipped_years > 0
            && row.duration.ok_or_else(|| objection("duration", "is needed to leave out the first years".to_owned()))?
                < skipped_years
        {
            continue;
        }
        let basis = super::basis_for(tariff, day, row.sex).map_err(|cause| objection("sex", cause))?;
        let (base_claim, profile) = profile(basis, row.age)
            .ok_or_else(|| objection("age", format!("tariff {} has no claims at age {}", tariff.code, row.age)))?;
        let children = basis.adult_age().is_some_and(|adult| row.age < adult);
        let year = &mut sums.entry((children, basis.spec.sex)).or_insert((basis, base_claim, Default::default())).2
            [(row.year + 2 - last) as usize];
        *year = (year.0 + row.claims, year.1 + row.exposure * profile);
    }
    if sums.is_empty() {
        return Err("has no rows left once the first years after entry are left out".to_owned().into());
    }
    let unit = |((children, _), (basis, calculated, sums)): ((bool, _), UnitSums<'_>)| {
        let (mut years, mut observed) = (Vec::new(), Vec::new());
        for (year, (claims, exposure)) in (last - 2..).zip(sums) {
            let missing = || {
                format!("needs the three years {} to {last} for each unit, but one has no exposure in {year}", last - 2)
            };
            let base_claim = ratio(claims, exposure)
                .filter(|claim| claim.abs() < crate::base::limits::ACTUAL)
                .ok_or_else(missing)?;
            years.push(ObservedYear {
                year,
                claims: Cents::of(claims),
                weighted_exposure: rate(exposure),
                base_claim: Cents::of(base_claim),
            });
            observed.push(base_claim);
        }
        let extrapolated = dec!(1.5) * (observed[2] - observed[0]) + observed.iter().sum::<Decimal>() / dec!(3);
        let factor = ratio(extrapolated, calculated)
            .ok_or_else(|| format!("cannot be compared: the base claim of {} is 0", tariff.code))?;
        let working = Working::Claims {
            years,
            extrapolated_base_claim: Cents::of(extrapolated),
            calculated_base_claim: Cents::of(calculated),
        };
        Ok(Unit::new(basis, children, factor, tariff.trigger_threshold, working))
    };
    sums.into_iter().map(unit).collect()
}

/// The mortality trigger of one basis. `newest` has a probability for each age of its table.
pub fn mortality(tariff: &Tariff, basis: &Basis, newest: &[Decimal]) -> Result<Unit, String> {
    let table =
        basis.spec.table.as_ref().ok_or_else(|| format!("tariff {} is calculated without mortality", tariff.code))?;
    let without_lapses = |mortality: Option<&[Decimal]>| {
        let mut table = table.clone();
        for (place, row) in table.rows.iter_mut().enumerate() {
            let most = Decimal::ONE - crate::tariff::TableRow::LEAST_SURVIVAL;
            row.mortality = mortality.and_then(|newest| newest.get(place).copied()).unwrap_or(row.mortality).min(most);
            (row.lapse, row.zillmer_months) = (Decimal::ZERO, Decimal::ZERO);
        }
        let (interest, base_claim, expires) = (basis.spec.interest, basis.spec.base_claim, basis.spec.expires);
        Basis::new(BasisSpec { table: Some(table), interest, base_claim, expires, ..BasisSpec::default() })
            .map_err(|flaw| flaw.cause)
    };
    let (required, calculated) = (without_lapses(Some(newest))?, without_lapses(None)?);
    let mean = |&(first, last): &(Age, Age)| {
        let (first_age, last_age) = (first.max(table.first_age), last.min(table.last_age()));
        let ratios: Vec<_> = (first_age..=last_age)
            .filter_map(|age| ratio(required.at(age).claims_value, calculated.at(age).claims_value))
            .collect();
        Some(AgeRange { first_age, last_age, mean: ratio(ratios.iter().sum(), ratios.len().into())? })
    };
    let ranges = if tariff.line == Line::DailySickness { &DAILY_SICKNESS_RANGES[..] } else { &AGE_RANGES[..] };
    let mut ranges: Vec<_> = ranges.iter().filter_map(mean).collect();
    let factor = ranges
        .iter()
        .map(|range| range.mean)
        .max()
        .ok_or_else(|| format!("tariff {} has no claims at the ages 21 to 95", tariff.code))?;
    ranges.iter_mut().for_each(|range| range.mean = rate(range.mean));
    Ok(Unit::new(basis, false, factor, MORTALITY_THRESHOLD, Working::Mortality { ranges }))
}
