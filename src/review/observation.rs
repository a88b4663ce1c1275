//! Observed claims, and the calculated ones that they are set against.

use rust_decimal::Decimal;

use crate::base::calendar::{Age, Year};
use crate::base::money::ratio;
use crate::tariff::{Basis, Sex};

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
    /// What has been taken off the claims.
    pub risk_loadings: Decimal,
}

impl Observation {
    /// A row that only fills a grid of ages.
    pub fn is_empty(&self) -> bool {
        self.exposure.is_zero() && self.claims.is_zero()
    }
}

/// The claim of one age (Kopfschaden) as the product `base_claim · profile`.
pub struct CalculatedClaim {
    /// Of the age's observation unit.
    pub base_claim: Decimal,
    /// The true one, even where the basis levels it.
    pub profile: Decimal,
}

impl CalculatedClaim {
    /// Bands are normed to the first. Above `ω` the last profile holds, unless the tariff expires.
    pub fn at(basis: &Basis, age: Age) -> Result<Self, String> {
        let label = || basis.label();
        require_claims(basis, age)?;
        if let Some(table) = &basis.spec.table
            && age >= table.first_age
        {
            return Ok(Self { base_claim: basis.spec.base_claim, profile: table.row(age).profile });
        }
        let base_claim = basis.spec.bands.first().map_or(Decimal::ZERO, |band| band.claim);
        let profile = ratio(basis.at(age).claim, base_claim)
            .ok_or_else(|| format!("the basis of {} has no base claim for its bands: the first one's is 0", label()))?;
        Ok(Self { base_claim, profile })
    }

    /// With a base claim of 1, so that the bands of several bases can form one unit.
    pub fn of_band(basis: &Basis, age: Age) -> Result<Self, String> {
        require_claims(basis, age)?;
        Ok(Self { base_claim: Decimal::ONE, profile: basis.at(age).claim })
    }
}

fn require_claims(basis: &Basis, age: Age) -> Result<(), String> {
    if basis.at(age).insurable {
        return Ok(());
    }
    Err(format!("the basis of {} has no claims at age {age}", basis.label()))
}
