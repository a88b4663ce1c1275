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
}

/// The claim of one age (Kopfschaden) as the product `base_claim · profile`.
pub struct CalculatedClaim {
    /// Of the age's observation unit.
    pub base_claim: Decimal,
    /// The true one, even where the basis levels it.
    pub profile: Decimal,
}

impl CalculatedClaim {
    /// Bands are normed to the first. Absent if the basis has no claims at that age.
    pub fn at(basis: &Basis, age: Age) -> Option<Self> {
        if let Some(table) = &basis.spec.table
            && age >= table.first_age
        {
            return Some(Self { base_claim: basis.spec.base_claim, profile: table.row(age).profile });
        }
        if !basis.at(age).insurable {
            return None;
        }
        let base_claim = basis.spec.bands.first()?.claim;
        let profile = ratio(basis.at(age).claim, base_claim)?;
        Some(Self { base_claim, profile })
    }
}
