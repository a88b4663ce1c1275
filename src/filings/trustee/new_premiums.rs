//! The premiums on a basis that begins after the observed year (§ 17(3) KVAV).

use chrono::Datelike;
use serde::Serialize;

use crate::base::calendar::{Date, Year, day_before};
use crate::base::names::TariffCode;
use crate::review::adjust::Preview;
use crate::review::compare::{Compared, Comparison, Scenario, USUAL_DURATION, usual_units};
use crate::tariff::{Basis, Rules, Tariff};

#[derive(Serialize)]
pub struct NewPremiums {
    pub tariff: TariffCode,
    pub valid_from: Date,
    /// One for each basis of that day and each that it replaces.
    pub comparisons: Vec<Comparison>,
    pub adjustment: Preview,
}

impl NewPremiums {
    pub fn new(tariff: &Tariff, adjustment: Preview) -> Result<Self, String> {
        let valid_from = adjustment.at;
        let mut comparisons = Vec::new();
        for second in tariff.bases.iter().filter(|basis| basis.spec.valid_from == valid_from) {
            for first in replaced_by(second, tariff) {
                let bases = Compared { first, second };
                let units = usual_units(tariff);
                comparisons.push(Comparison::new(tariff, bases, &Scenario::default(), USUAL_DURATION, None, units)?);
            }
        }
        Ok(Self { tariff: tariff.code.clone(), valid_from, comparisons, adjustment })
    }
}

fn replaced_by<'t>(basis: &Basis, tariff: &'t Tariff) -> Vec<&'t Basis> {
    let eve = day_before(basis.spec.valid_from);
    match basis.spec.sex {
        Some(sex) => Vec::from_iter(tariff.basis_on(eve, Some(sex))),
        None => tariff.bases_on(eve),
    }
}

/// The days after `year` on which a basis takes another's place, in their order.
pub fn later_days(tariff: &Tariff, year: Year) -> Vec<Date> {
    let later = tariff.bases.iter().filter(|basis| basis.spec.valid_from.year() > year);
    let replacing = later.filter(|basis| !replaced_by(basis, tariff).is_empty());
    let mut days: Vec<_> = replacing.map(|basis| basis.spec.valid_from).collect();
    days.dedup();
    days
}

/// What was sealed for `year`, continued by today's later bases and years. Those are mostly written after the seal.
pub fn with_later_bases(sealed: &Rules, today: &Rules, year: Year) -> Rules {
    let is_later = |basis: &Basis| basis.spec.valid_from.year() > year;
    let mut rules = sealed.clone();
    for tariff in &mut rules.tariffs {
        if let Some(todays) = today.tariff(&tariff.code) {
            tariff.bases.retain(|basis| !is_later(basis));
            tariff.bases.extend(todays.bases.iter().filter(|basis| is_later(basis)).cloned());
        }
    }
    rules.years.extend(today.years.range(year + 1..).map(|(&year, declared)| (year, declared.clone())));
    rules
}
