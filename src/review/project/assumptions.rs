//! What a projection assumes about the years to come.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::calendar::{Date, Year, new_year, year_end};
use crate::base::money::{Cents, ratio, round};
use crate::cover::Cover;
use crate::review::scenario::Scenario;
use crate::tariff::{Basis, Role, Rules, TableRow, Tariff, YearRules};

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
        let mut care_maximum = self.last_care_maximum(present);
        let grown = |maximum| Cents::of(maximum).scaled_by(growth).euros();
        for year in self.future() {
            claims_level = round(claims_level * growth, FACTOR_PLACES);
            statutory_maximum = statutory_maximum.map(grown);
            care_maximum = care_maximum.map(grown);
            let care_maxima = care_maximum.map(|maximum| (new_year(year), maximum)).into_iter().collect();
            let declared =
                YearRules { net_return: self.net_return, statutory_maximum, care_maxima, ..YearRules::default() };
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

    fn last_care_maximum(&self, present: &Rules) -> Option<Decimal> {
        let mut latest_first = present.years.range(..=self.from).rev();
        latest_first.find_map(|(_, declared)| declared.care_maxima.values().next_back().copied())
    }

    /// The tariff's bases for `year`: those of the start, with their claims at that year's level. A relief is an agreed
    /// amount, which stays.
    fn inflated_bases(&self, tariff: &Tariff, year: Year, claims_level: Decimal) -> Result<Vec<Basis>, String> {
        let claims_factor = (tariff.role != Some(Role::Relief)).then_some(claims_level);
        let scenario = Scenario { claims_factor, ..Scenario::default() };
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

    /// Children and tariffs without savings have no table, so they stay until their last band ends. A training
    /// tariff then leads into its successor.
    pub(super) fn chances(&self, cover: &Cover<'_>) -> Chances {
        let basis = cover.plan.terms.basis;
        let age = cover.age();
        match &basis.spec.table {
            Some(table) if age >= table.first_age => self.chances_by(table.row(age)),
            _ if age < basis.last_age() => Chances::STAYS,
            _ if age == basis.last_age() && cover.plan.tariff.is_training() => Chances::STAYS,
            _ => Chances::ENDS,
        }
    }

    /// Where the factors would leave less than nobody, deaths come before lapses.
    fn chances_by(&self, row: &TableRow) -> Chances {
        let deaths = (row.mortality * self.mortality_factor).min(Decimal::ONE);
        let lapses = (row.lapse * self.lapse_factor).min(Decimal::ONE - deaths);
        let taken_by_a_lapse = ratio(row.transfers.taken_along(), row.lapse).unwrap_or(Decimal::ZERO);
        Chances { survival: Decimal::ONE - deaths - lapses, taken_along: lapses * taken_by_a_lapse }
    }
}

/// What becomes of a cover on the next 1 January.
#[derive(Clone, Copy)]
pub struct Chances {
    /// That it is still there: `1 − q·mortality_factor − w·lapse_factor`.
    pub survival: Decimal,
    /// The part of its reserve that leavers take along: `s·t·lapse_factor`.
    pub taken_along: Decimal,
}

impl Chances {
    pub const STAYS: Self = Self { survival: Decimal::ONE, taken_along: Decimal::ZERO };
    pub const ENDS: Self = Self { survival: Decimal::ZERO, taken_along: Decimal::ZERO };
}
