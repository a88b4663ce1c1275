//! What a projection assumes about the years to come.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::calendar::{Date, Year, new_year, year_end};
use crate::base::money::{Cents, round};
use crate::cover::Cover;
use crate::review::scenario::Scenario;
use crate::tariff::{Basis, Rules, Tariff, YearRules};

/// The places of a factor that is carried from year to year.
pub const FACTOR_PLACES: u32 = 14;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Assumptions {
    /// The portfolio is that of this year's 31 December.
    pub from: Year,
    pub years: Year,
    /// Actual over calculated decrements; the bases keep theirs.
    pub lapse_factor: Decimal,
    pub mortality_factor: Decimal,
    /// Without one there is no direct credit.
    pub net_return: Option<Decimal>,
    /// With one, every cover is adjusted on each 1 January.
    pub claims_inflation: Option<Decimal>,
}

impl Assumptions {
    pub(super) fn start(&self) -> Date {
        year_end(self.from)
    }

    pub(super) fn future(&self) -> RangeInclusive<Year> {
        self.from + 1..=self.from + self.years
    }

    /// The rules as they stand at the start, continued by these assumptions.
    pub fn rules(&self, present: &Rules) -> Result<Rules, String> {
        let mut rules = present.clone();
        for tariff in &mut rules.tariffs {
            tariff.bases.retain(|basis| basis.spec.valid_from <= self.start());
        }

        let growth = Decimal::ONE + self.claims_inflation.unwrap_or(Decimal::ZERO);
        let mut claims_level = Decimal::ONE;
        let mut statutory_maximum = self.last_statutory_maximum(present);
        for year in self.future() {
            claims_level = round(claims_level * growth, FACTOR_PLACES);
            statutory_maximum = statutory_maximum.map(|maximum| Cents::of(maximum).scaled_by(growth).euros());
            let declared = YearRules { net_return: self.net_return, statutory_maximum, ..YearRules::default() };
            rules.years.insert(year, declared);
            if self.claims_inflation.is_some() {
                for (continued, tariff) in rules.tariffs.iter_mut().zip(&present.tariffs) {
                    continued.bases.extend(self.inflated_bases(tariff, year, claims_level)?);
                }
            }
        }
        Ok(rules)
    }

    fn last_statutory_maximum(&self, present: &Rules) -> Option<Decimal> {
        let mut latest_first = present.years.range(..=self.from).rev();
        latest_first.find_map(|(_, declared)| declared.statutory_maximum)
    }

    /// The tariff's bases for `year`: those of the start, with their claims at that year's level.
    fn inflated_bases(&self, tariff: &Tariff, year: Year, claims_level: Decimal) -> Result<Vec<Basis>, String> {
        let scenario = Scenario { claims_factor: Some(claims_level), ..Scenario::default() };
        let code = &tariff.code;
        let advice = "choose fewer --years or less --claims-inflation";
        let mut bases = Vec::new();
        for basis in tariff.bases_on(self.start()) {
            let mut inflated =
                scenario.apply(basis).map_err(|cause| format!("tariff {code} in {year}: {cause}; {advice}"))?;
            inflated.spec.valid_from = new_year(year);
            bases.push(inflated);
        }
        Ok(bases)
    }

    /// The chance that a cover is still there a year later: `1 − q·mortality_factor − w·lapse_factor`.
    ///
    /// Children and tariffs without savings have no table, so they stay until their last band ends.
    pub(super) fn survival(&self, cover: &Cover<'_>) -> Decimal {
        let basis = cover.plan.terms.basis;
        let age = cover.age();
        match &basis.spec.table {
            Some(table) if age >= table.first_age => {
                let row = table.row(age);
                let deaths = row.mortality * self.mortality_factor;
                let lapses = row.lapse * self.lapse_factor;
                (Decimal::ONE - deaths - lapses).max(Decimal::ZERO)
            }
            _ if age < basis.last_age() => Decimal::ONE,
            _ => Decimal::ZERO,
        }
    }
}
