//! Amounts as they are booked.

use std::fmt;
use std::ops::{Div, Mul};

use rust_decimal::Decimal;

use super::Fraction;
use super::additive::additive;
use super::arithmetic::{divide, saturating_multiply, scaled, unscaled};

/// An amount rounded to the cent. In JSON it is a string with two places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cents(i128);
additive!(Cents);

impl Cents {
    pub const ZERO: Self = Self(0);

    /// Rounds half away from zero: a tenth of 529.05 is 52.91.
    #[inline]
    pub fn of(euros: Decimal) -> Self {
        Self(scaled(euros, 2))
    }

    pub const fn from_count(cents: i128) -> Self {
        Self(cents)
    }

    pub const fn count(self) -> i128 {
        self.0
    }

    #[inline]
    pub fn euros(self) -> Decimal {
        // Nearly all amounts fit the lowest of a decimal's three words, which spares a call.
        match u32::try_from(self.0.unsigned_abs()) {
            Ok(size) => Decimal::from_parts(size, 0, 0, self.0 < 0, 2),
            Err(_) => unscaled(self.0, 2),
        }
    }

    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// `self + elapsed · (end − self)`, rounded once.
    pub fn towards(self, end: Self, elapsed: Fraction) -> Self {
        if self == end {
            return end;
        }
        let of_begin = saturating_multiply(self.0, (elapsed.whole - elapsed.part).into());
        let of_end = saturating_multiply(end.0, elapsed.part.into());
        Self(divide(of_begin.saturating_add(of_end), elapsed.whole.into()))
    }

    pub fn times(self, count: impl Into<i64>) -> Self {
        // Cents come from decimals of 96 bits, and counts are small.
        Self(self.0 * i128::from(count.into()))
    }

    /// `cents(self · factor)`.
    pub fn scaled_by(self, factor: Decimal) -> Self {
        Self::of(self * factor)
    }

    /// Appends `-1234.56`, with the given decimal mark.
    pub fn write(self, out: &mut Vec<u8>, mark: u8) {
        if self.0 == 0 {
            out.extend_from_slice(&[b'0', mark, b'0', b'0']);
            return;
        }
        if self.0 < 0 {
            out.push(b'-');
        }
        let mut digits = itoa::Buffer::new();
        let size = self.0.unsigned_abs();
        // Dividing 64 bits is several times faster.
        let (euros, cents) = match u64::try_from(size) {
            Ok(size) => (digits.format(size / 100), (size % 100) as u8),
            Err(_) => (digits.format(size / 100), (size % 100) as u8),
        };
        out.extend_from_slice(euros.as_bytes());
        out.extend_from_slice(&[mark, b'0' + cents / 10, b'0' + cents % 10]);
    }
}

/// The product is a working value, not rounded.
impl Mul<Decimal> for Cents {
    type Output = Decimal;

    #[inline]
    fn mul(self, factor: Decimal) -> Decimal {
        if factor.is_zero() { Decimal::ZERO } else { self.euros().saturating_mul(factor) }
    }
}

impl Mul<Cents> for Decimal {
    type Output = Self;

    #[inline]
    fn mul(self, amount: Cents) -> Self {
        amount * self
    }
}

impl Div<Decimal> for Cents {
    type Output = Decimal;

    #[inline]
    fn div(self, divisor: Decimal) -> Decimal {
        self.euros() / divisor
    }
}

impl fmt::Display for Cents {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.euros().fmt(formatter)
    }
}
