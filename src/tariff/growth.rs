//! What the accounts beside the tariff reserve grow by in a year, through interest and inheritance.

use rust_decimal::Decimal;

use super::{BasisSpec, FundsInherit, TableRow};
use crate::base::money::round;

/// With more, a fund times its growth would no longer fit a decimal, and shortening the product is slow.
const PLACES: u32 = 18;

/// Each stands for `r`. They differ in what a leaver for another insurer takes along.
#[derive(Clone, Copy, Debug, Default)]
pub struct FundGrowth {
    /// The fund leaves whole: `s = 1`.
    pub surcharge_fund: Decimal,
    /// The fund stays: `s = 0`.
    pub credit_fund: Decimal,
    /// With the reserve's own `s`.
    pub standby_savings: Decimal,
}

impl FundGrowth {
    pub fn uniform(growth: Decimal) -> Self {
        Self { surcharge_fund: growth, credit_fund: growth, standby_savings: growth }
    }

    /// At an age that somebody survives.
    pub(super) fn of(spec: &BasisSpec, row: &TableRow) -> Self {
        let growth = |not_inherited| round((Decimal::ONE + spec.interest) / not_inherited, PLACES);
        match spec.conventions.funds_inherit {
            FundsInherit::Deaths => Self::uniform(growth(Decimal::ONE - row.mortality)),
            FundsInherit::All => Self {
                surcharge_fund: growth(row.survival() + row.transfers.rate),
                credit_fund: growth(row.survival()),
                standby_savings: growth(row.survival() + row.transfers.taken_along()),
            },
        }
    }
}
