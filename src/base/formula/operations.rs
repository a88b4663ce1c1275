//! The functions that a formula may call. Each works on numbers and on [`Text`].

use std::ops::{Add, Div, Mul, Sub};

use rust_decimal::Decimal;

use super::Text;
use crate::base::money::{Cents, HALF, Tally};

pub fn min<T: Comparable>(left: T, right: T) -> T {
    left.lower(right)
}

#[inline]
pub fn max<T: Comparable>(left: T, right: T) -> T {
    left.higher(right)
}

/// Rounds to the cent, half away from zero.
pub fn cents<T: Roundable>(amount: T) -> T::Rounded {
    amount.rounded()
}

/// Cuts to the cent, towards zero.
pub fn down<T: Cuttable>(amount: T) -> T::Cut {
    amount.cut()
}

/// The same as `/ 2`, at a fraction of a division's cost.
pub fn half<T: Operand>(amount: T) -> T {
    amount.halved()
}

/// A decimal, or the text that stands for one.
pub trait Operand:
    Clone + From<Decimal> + Comparable + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn halved(self) -> Self;
}

impl Operand for Decimal {
    fn halved(self) -> Self {
        self * HALF
    }
}

impl Operand for Text {
    fn halved(self) -> Self {
        self / Decimal::TWO.into()
    }
}

pub trait Comparable {
    fn lower(self, other: Self) -> Self;
    fn higher(self, other: Self) -> Self;
}

impl Comparable for Decimal {
    fn lower(self, other: Self) -> Self {
        self.min(other)
    }

    #[inline]
    fn higher(self, other: Self) -> Self {
        // Most formulas ask for `max(0, …)`, which the sign decides without a comparison.
        if self.is_zero() && other.is_sign_positive() { other } else { self.max(other) }
    }
}

impl Comparable for Cents {
    fn lower(self, other: Self) -> Self {
        self.min(other)
    }

    fn higher(self, other: Self) -> Self {
        self.max(other)
    }
}

impl Comparable for Text {
    fn lower(self, other: Self) -> Self {
        Self::call("min", &[self, other])
    }

    fn higher(self, other: Self) -> Self {
        Self::call("max", &[self, other])
    }
}

pub trait Roundable {
    type Rounded;

    fn rounded(self) -> Self::Rounded;
}

impl Roundable for Decimal {
    type Rounded = Cents;

    fn rounded(self) -> Cents {
        Cents::of(self)
    }
}

impl Roundable for Tally {
    type Rounded = Cents;

    fn rounded(self) -> Cents {
        self.cents()
    }
}

impl Roundable for Text {
    type Rounded = Self;

    fn rounded(self) -> Self {
        Self::call("cents", &[self])
    }
}

pub trait Cuttable {
    type Cut;

    fn cut(self) -> Self::Cut;
}

impl Cuttable for Decimal {
    type Cut = Cents;

    fn cut(self) -> Cents {
        Cents::of(self.trunc_with_scale(2))
    }
}

impl Cuttable for Text {
    type Cut = Self;

    fn cut(self) -> Self {
        Self::call("down", &[self])
    }
}
