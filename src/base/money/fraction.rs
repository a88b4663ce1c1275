//! Shares of a year, kept exact.

use rust_decimal::Decimal;

use super::HALF;

/// A fraction of whole numbers, such as the days since a birthday over the days of the year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fraction {
    pub part: u32,
    /// Never 0.
    pub whole: u32,
}

impl Fraction {
    pub const HALF: Self = Self { part: 1, whole: 2 };
}

impl From<Fraction> for Decimal {
    fn from(fraction: Fraction) -> Self {
        if fraction == Fraction::HALF { HALF } else { Self::from(fraction.part) / Self::from(fraction.whole) }
    }
}
