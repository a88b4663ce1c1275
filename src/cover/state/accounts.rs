//! What a cover holds beside its tariff reserve and its options.

use std::ops::AddAssign;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// A balance that grows once a year, and what has been paid in monthly since.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Account {
    pub balance: Decimal,
    pub paid: Decimal,
}

impl Account {
    pub fn with_balance(balance: Decimal) -> Self {
        Self { balance, paid: Decimal::ZERO }
    }

    pub fn sum(self) -> Decimal {
        self.balance + self.paid
    }

    /// With the year's payments in its balance.
    pub fn paid_in(self) -> Self {
        Self::with_balance(self.sum())
    }

    pub fn is_empty(self) -> bool {
        self.balance.is_zero() && self.paid.is_zero()
    }
}

impl AddAssign for Account {
    fn add_assign(&mut self, other: Self) {
        self.balance += other.balance;
        self.paid += other.paid;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Accounts {
    /// `S`.
    pub surcharge_fund: Account,
    /// `C`.
    pub credit_fund: Decimal,
    /// What a risk standby has saved for the deterioration reserve.
    pub standby_savings: Account,
    /// `e`: the yearly extra claims that the deterioration reserve pays for.
    pub extra_claims: Decimal,
}

impl Accounts {
    /// What can be spent on the premium. This year's surcharges do not count yet.
    pub fn funds(&self) -> Decimal {
        self.surcharge_fund.balance + self.credit_fund
    }
}
