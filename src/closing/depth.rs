//! How much of the year a ledger takes in.

/// A report needs only that part of the closing which it is checked against.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// The persons, covers and balances of 31 December.
    Balances,
    /// Those, the movement of the portfolio, and the premiums without their split.
    Stock,
    /// The balances, the premium split and the movement of the reserve.
    Money,
    Whole,
}

impl Depth {
    pub(super) fn has_stock(self) -> bool {
        matches!(self, Self::Stock | Self::Whole)
    }

    pub(super) fn has_money(self) -> bool {
        matches!(self, Self::Money | Self::Whole)
    }
}
