//! What a cover's transfer value rests on, and what that value leaves behind.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::Account;
use crate::base::calendar::{Age, Date, Year};
use crate::base::names::CoverId;

/// The past that counts for the transfer value. Its amounts are parts of the cover's reserve, and add nothing to it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Portable {
    /// The start of `V₅` and `V_basic`.
    pub since: Date,
    /// The age at which a reserve was first built from then on.
    pub age: Option<Age>,
    pub zillmer_amount: Decimal,
    /// The transfer values that were brought in.
    pub brought_in: Decimal,
    pub basic_reserve: Option<MigratedReserve>,
    /// `L/a`: the reserve that stays with the insurer, as a yearly amount.
    pub locked_annuity: Decimal,
    /// Absent if the whole surcharge fund goes along.
    pub fund: Option<PortableFund>,
}

impl Portable {
    /// Before any reserve is built.
    pub fn since(day: Date) -> Self {
        Self {
            since: day,
            age: None,
            zillmer_amount: Decimal::ZERO,
            brought_in: Decimal::ZERO,
            basic_reserve: None,
            locked_annuity: Decimal::ZERO,
            fund: None,
        }
    }
}

/// The reserve in the basic tariff, as an opening balance stated it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MigratedReserve {
    /// At whose end.
    pub year: Year,
    pub amount: Decimal,
}

/// `S′`: the part of the surcharge fund that goes along.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PortableFund {
    pub account: Account,
    /// Its balance on the last 31 December, which earns the direct credit.
    pub credit_base: Decimal,
}

impl PortableFund {
    /// On 31 December.
    pub fn with_balance(balance: Decimal) -> Self {
        Self { account: Account::with_balance(balance), credit_base: balance }
    }
}

/// What a full cover released when it left for another insurer, and what the transfer value took of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Remainder {
    pub released_reserve: Decimal,
    pub passed_reserve: Decimal,
    pub released_funds: Decimal,
    pub passed_funds: Decimal,
    /// The supplementary cover that has named it.
    pub taken_by: Option<CoverId>,
}
