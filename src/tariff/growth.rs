//! What the accounts beside the tariff reserve grow by in a year, and from whom they and the reserve inherit.

use rust_decimal::Decimal;

use super::{BasisSpec, FundsInherit, TableRow};
use crate::base::money::{ratio, round};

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

/// `q` over all decrements from which an account inherits. The rest of its inheritance is expected from lapses.
#[derive(Clone, Copy, Debug, Default)]
pub struct DeathShares {
    /// `q/(q + w − s·t)`.
    pub reserve: Decimal,
    /// `q/(q + w − t)`.
    pub surcharge_fund: Decimal,
    /// `q/(q + w)`.
    pub credit_fund: Decimal,
}

impl DeathShares {
    pub(super) fn of(spec: &BasisSpec, row: &TableRow) -> Self {
        let share = |not_inherited| {
            let decrements = row.mortality + row.lapse - not_inherited;
            // Without decrements nothing is inherited, so there is nothing to share.
            ratio(row.mortality, decrements).map_or(Decimal::ZERO, |share| round(share, PLACES))
        };
        let reserve = share(row.transfers.taken_along());
        match spec.conventions.funds_inherit {
            FundsInherit::Deaths => Self { reserve, surcharge_fund: Decimal::ONE, credit_fund: Decimal::ONE },
            FundsInherit::All => {
                Self { reserve, surcharge_fund: share(row.transfers.rate), credit_fund: share(Decimal::ZERO) }
            }
        }
    }
}
