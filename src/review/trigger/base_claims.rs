//! One observation unit's actual base claims of three years, and the trigger that follows from them.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, dec};

use super::verdict::{AgeGroup, BaseClaim, ClaimsHistory, ComparedYear, Observed, ObservedYear, Unit, Working};
use crate::base::calendar::{Age, Year};
use crate::base::limits;
use crate::base::money::{Cents, ratio};
use crate::review::observation::Observation;
use crate::review::rate::rate;
use crate::tariff::{Basis, Tariff};

#[derive(Default)]
struct YearSums {
    /// `S`.
    claims: Decimal,
    /// `Σ L(x)`.
    exposure: Decimal,
    /// `Σ L(x)·profile(x)`.
    weighted_exposure: Decimal,
}

impl YearSums {
    /// The observed base claim (Grundkopfschaden): `G = S / Σ L(x)·profile(x)`. The error says what the year has.
    fn base_claim(&self) -> Result<Decimal, String> {
        if self.exposure.is_zero() {
            return Err("no exposure".to_owned());
        }
        if self.weighted_exposure.is_zero() {
            return Err("exposure only at ages whose calculated claims are 0".to_owned());
        }
        let base_claim = ratio(self.claims, self.weighted_exposure);
        base_claim.filter(|claim| claim.abs() < limits::ACTUAL).ok_or_else(|| {
            format!("so little exposure for its claims that the base claim reaches {} euros", limits::ACTUAL)
        })
    }
}

/// A year as it is shown, and its unrounded base claim.
struct Measured {
    base_claim: Decimal,
    shown: ObservedYear,
}

/// The observations of one unit.
pub struct UnitSums {
    observed: Observed,
    calculated_base_claim: Decimal,
    last_year: Year,
    /// Rows with a lower duration were left out.
    skipped_years: Age,
    years: BTreeMap<Year, YearSums>,
}

impl UnitSums {
    pub fn new(observed: Observed, calculated_base_claim: Decimal, last_year: Year, skipped_years: Age) -> Self {
        Self { observed, calculated_base_claim, last_year, skipped_years, years: BTreeMap::new() }
    }

    pub fn add(&mut self, row: &Observation, basis: &Basis, profile: Decimal) {
        self.observed.include(basis);
        let sums = self.years.entry(row.year).or_default();
        sums.claims += row.claims;
        sums.exposure += row.exposure;
        sums.weighted_exposure += row.exposure * profile;
    }

    fn shown(&self, base_claim: Decimal) -> BaseClaim {
        match self.observed.group {
            AgeGroup::JointChildren => BaseClaim::Ratio(rate(base_claim)),
            AgeGroup::Adults | AgeGroup::Children => BaseClaim::Euros(Cents::of(base_claim)),
        }
    }

    fn first_year(&self) -> Year {
        self.last_year - 2
    }

    fn measured(&self, year: Year) -> Result<Measured, String> {
        let sums = self.years.get(&year).ok_or_else(|| self.refusal(year, "no rows and so no exposure"))?;
        let base_claim = sums.base_claim().map_err(|found| self.refusal(year, &found))?;
        let shown = ObservedYear {
            year,
            claims: Cents::of(sums.claims),
            weighted_exposure: rate(sums.weighted_exposure),
            base_claim: self.shown(base_claim),
        };
        Ok(Measured { base_claim, shown })
    }

    fn refusal(&self, year: Year, found: &str) -> String {
        let mut cause = format!(
            "needs the three years {} to {} for each unit, but the unit \"{}\" on the basis of {} has {found} in {year}",
            self.first_year(),
            self.last_year,
            self.observed.name,
            self.observed.label(),
        );
        if self.skipped_years > 0 {
            cause += &format!(", once the durations below {} are left out", self.skipped_years);
        }
        cause
    }

    /// Of so many years up to the last.
    pub fn history(&self, years: Year) -> ClaimsHistory {
        let compared = |year| {
            let sums = self.years.get(&year);
            let actual = sums.map(|sums| Cents::of(sums.claims));
            let calculated =
                sums.map(|sums| Cents::of(sums.weighted_exposure.saturating_mul(self.calculated_base_claim)));
            let ratio =
                actual.zip(calculated).and_then(|(actual, calculated)| ratio(actual.euros(), calculated.euros()));
            ComparedYear { year, actual, calculated, ratio: ratio.map(rate) }
        };
        let years = (self.last_year - years + 1..=self.last_year).map(compared).collect();
        ClaimsHistory { unit: self.observed.name.clone(), basis: self.observed.label(), years }
    }

    pub fn trigger(&self, tariff: &Tariff) -> Result<Unit, String> {
        let first = self.measured(self.first_year())?;
        let second = self.measured(self.first_year() + 1)?;
        let third = self.measured(self.last_year)?;

        let extrapolated = extrapolate(first.base_claim, second.base_claim, third.base_claim);
        let factor = ratio(extrapolated, self.calculated_base_claim)
            .ok_or_else(|| format!("cannot be compared: the base claim of {} is 0", tariff.code))?;

        let working = Working::Claims {
            years: vec![first.shown, second.shown, third.shown],
            extrapolated_base_claim: self.shown(extrapolated),
            calculated_base_claim: self.shown(self.calculated_base_claim),
        };
        Ok(Unit::new(&self.observed, factor, tariff.trigger_threshold, working))
    }
}

/// The least-squares line through three years' base claims, two years after the third.
fn extrapolate(first: Decimal, second: Decimal, third: Decimal) -> Decimal {
    dec!(1.5) * (third - first) + (first + second + third) / dec!(3)
}
