//! Sums that do not depend on the order of their terms.

use std::ops::{Add, AddAssign, Mul};

use rust_decimal::Decimal;

use super::additive::additive;
use super::arithmetic::{POWERS_OF_TEN, divide, multiply, saturating_multiply, scaled, unscaled};
use super::{Cents, Fraction};

/// A sum of working values, kept to twelve places.
///
/// Adding `Decimal`s drops digits once the total grows, so the result would depend on how threads and partitions
/// happen to group the terms. This sum is the same in every grouping.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tally(i128);
additive!(Tally);

impl Tally {
    const PLACES: u32 = 12;

    #[inline]
    pub fn of(euros: Decimal) -> Self {
        Self(scaled(euros, Self::PLACES))
    }

    pub fn euros(self) -> Decimal {
        unscaled(self.0, Self::PLACES)
    }

    #[inline]
    pub fn cents(self) -> Cents {
        Cents::from_count(divide(self.0, POWERS_OF_TEN[Self::PLACES as usize - 2]))
    }
}

impl From<Cents> for Tally {
    fn from(cents: Cents) -> Self {
        Self(cents.count().saturating_mul(POWERS_OF_TEN[Self::PLACES as usize - 2]))
    }
}

impl AddAssign<Decimal> for Tally {
    fn add_assign(&mut self, euros: Decimal) {
        *self += Self::of(euros);
    }
}

/// A fraction of a [`Tally`], not yet divided. So `now + θ · (next − now)` is rounded only once.
pub struct Portion {
    numerator: i128,
    whole: i128,
}

impl Mul<Tally> for Fraction {
    type Output = Portion;

    #[inline]
    fn mul(self, amount: Tally) -> Portion {
        Portion { numerator: saturating_multiply(amount.0, self.part.into()), whole: self.whole.into() }
    }
}

impl Add<Portion> for Tally {
    type Output = Self;

    #[inline]
    fn add(self, portion: Portion) -> Self {
        let numerator = saturating_multiply(self.0, portion.whole).saturating_add(portion.numerator);
        Self(divide(numerator, portion.whole))
    }
}

/// A factor as a whole number of fifteen places, which multiplies an amount several times faster than a decimal does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Factor(i128);

impl Factor {
    const PLACES: u32 = 15;

    pub fn of(factor: Decimal) -> Self {
        Self(scaled(factor, Self::PLACES))
    }

    #[inline]
    pub fn times(self, amount: Multiplicand) -> Tally {
        const DROPPED: i128 = POWERS_OF_TEN[(Factor::PLACES + Multiplicand::PLACES - Tally::PLACES) as usize];
        match multiply(self.0, amount.whole) {
            Some(product) => Tally(divide(product, DROPPED)),
            None => Tally::of(unscaled(self.0, Self::PLACES).saturating_mul(amount.euros)),
        }
    }
}

/// An amount that is ready for several [`Factor`]s.
#[derive(Clone, Copy)]
pub struct Multiplicand {
    euros: Decimal,
    whole: i128,
}

impl Multiplicand {
    const PLACES: u32 = 14;

    pub fn of(euros: Decimal) -> Self {
        Self { euros, whole: scaled(euros, Self::PLACES) }
    }
}

/// Rounds the parts so that they add up to `total`: the odd cents go to those that rounding has moved furthest.
pub fn apportion(total: Cents, parts: &[Tally]) -> Vec<Cents> {
    let mut rounded: Vec<_> = parts.iter().map(|part| part.cents()).collect();
    let missing = (total - rounded.iter().copied().sum()).count();
    let mut order: Vec<_> = (0..parts.len()).filter(|&place| parts[place].0 != 0).collect();
    order.sort_by_key(|&place| (Tally::from(rounded[place]) - parts[place]).0 * missing.signum());
    for (_, place) in (0..missing.abs()).zip(order) {
        rounded[place] += Cents::from_count(missing.signum());
    }
    rounded
}
