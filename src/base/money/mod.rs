//! Rounded amounts, and sums that do not depend on the order of their terms.

#[cfg(test)]
mod tests;

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use rust_decimal::{Decimal, RoundingStrategy, dec};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub const TWELVE: Decimal = dec!(12);
pub const HALF: Decimal = dec!(0.5);

const POWERS_OF_TEN: [i128; 29] = {
    let mut powers = [1; 29];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// Places beyond this one are the noise of a division, which must not decide whether a half is a half.
const TRUSTED_PLACES: u32 = 18;

/// Commercial rounding: half away from zero.
pub fn round(value: Decimal, places: u32) -> Decimal {
    value.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero)
}

/// `part / whole`, or `None` where the whole is zero or too small to divide by.
pub fn ratio(part: Decimal, whole: Decimal) -> Option<Decimal> {
    part.checked_div(whole)
}

/// `value` as a whole number of `10^-places`, half away from zero.
#[inline]
fn scaled(value: Decimal, places: u32) -> i128 {
    if value.is_zero() || value.scale() == places { value.mantissa() } else { rescaled(value, places) }
}

fn rescaled(value: Decimal, places: u32) -> i128 {
    let mantissa = value.mantissa();
    let scale = value.scale();
    if scale < places {
        return mantissa.saturating_mul(POWERS_OF_TEN[(places - scale) as usize]);
    }
    let noise = if scale > TRUSTED_PLACES { POWERS_OF_TEN[(scale - TRUSTED_PLACES) as usize] } else { 0 };
    let nudged = if mantissa < 0 { mantissa - noise } else { mantissa + noise };
    divide(nudged, POWERS_OF_TEN[(scale - places) as usize])
}

/// Integer division by a positive number, half away from zero.
#[inline]
fn divide(dividend: i128, divisor: i128) -> i128 {
    let size = ((dividend.unsigned_abs() + divisor.unsigned_abs() / 2) / divisor.unsigned_abs()) as i128;
    if dividend < 0 { -size } else { size }
}

/// Drops places until the number fits a decimal.
fn unscaled(mut units: i128, mut places: u32) -> Decimal {
    loop {
        match Decimal::try_from_i128_with_scale(units, places) {
            Ok(value) => return value,
            Err(_) if places == 0 => return if units < 0 { Decimal::MIN } else { Decimal::MAX },
            Err(_) => {
                units = divide(units, 10);
                places -= 1;
            }
        }
    }
}

macro_rules! additive {
    ($name:ident) => {
        impl $name {
            pub fn abs(self) -> Self {
                Self(self.0.saturating_abs())
            }
        }
        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0.saturating_add(other.0))
            }
        }
        impl Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0.saturating_sub(other.0))
            }
        }
        impl Neg for $name {
            type Output = Self;
            fn neg(self) -> Self {
                Self(self.0.saturating_neg())
            }
        }
        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }
        impl SubAssign for $name {
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }
        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self(0), Add::add)
            }
        }
        impl From<$name> for Decimal {
            fn from(amount: $name) -> Self {
                amount.euros()
            }
        }
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&self.euros())
            }
        }
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <Decimal as Deserialize>::deserialize(deserializer).map(Self::of)
            }
        }
    };
}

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
        let of_begin = self.0.saturating_mul((elapsed.whole - elapsed.part).into());
        let of_end = end.0.saturating_mul(elapsed.part.into());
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

/// A sum of working values, kept to twelve places.
///
/// Adding `Decimal`s drops digits once the total grows, so the result would depend on how threads and partitions
/// happen to group the terms. This sum is the same in every grouping.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tally(i128);
additive!(Tally);

impl Tally {
    const PLACES: u32 = 12;

    pub fn of(euros: Decimal) -> Self {
        Self(scaled(euros, Self::PLACES))
    }

    pub fn euros(self) -> Decimal {
        unscaled(self.0, Self::PLACES)
    }

    pub fn cents(self) -> Cents {
        Cents(divide(self.0, POWERS_OF_TEN[Self::PLACES as usize - 2]))
    }
}

impl From<Cents> for Tally {
    fn from(cents: Cents) -> Self {
        Self(cents.0.saturating_mul(POWERS_OF_TEN[Self::PLACES as usize - 2]))
    }
}

impl AddAssign<Decimal> for Tally {
    fn add_assign(&mut self, euros: Decimal) {
        *self += Self::of(euros);
    }
}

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

/// A fraction of a [`Tally`], not yet divided. So `now + θ · (next − now)` is rounded only once.
pub struct Portion {
    numerator: i128,
    whole: i128,
}

impl Mul<Tally> for Fraction {
    type Output = Portion;

    #[inline]
    fn mul(self, amount: Tally) -> Portion {
        Portion { numerator: amount.0.saturating_mul(self.part.into()), whole: self.whole.into() }
    }
}

impl Add<Portion> for Tally {
    type Output = Self;

    #[inline]
    fn add(self, portion: Portion) -> Self {
        let numerator = self.0.saturating_mul(portion.whole).saturating_add(portion.numerator);
        Self(divide(numerator, portion.whole))
    }
}

/// A factor as a whole number of fifteen places, which multiplies an amount several times faster than a decimal does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Factor(i128);

impl Factor {
    const PLACES: u32 = 15;
    const AMOUNT_PLACES: u32 = 14;

    pub fn of(factor: Decimal) -> Self {
        Self(scaled(factor, Self::PLACES))
    }

    pub fn times(self, euros: Decimal) -> Tally {
        const DROPPED: i128 = POWERS_OF_TEN[(Factor::PLACES + Factor::AMOUNT_PLACES - Tally::PLACES) as usize];
        match self.0.checked_mul(scaled(euros, Self::AMOUNT_PLACES)) {
            Some(product) => Tally(divide(product, DROPPED)),
            None => Tally::of(unscaled(self.0, Self::PLACES).saturating_mul(euros)),
        }
    }
}

/// Rounds the parts so that they add up to `total`: the odd cents go to those that rounding has moved furthest.
pub fn apportion(total: Cents, parts: &[Tally]) -> Vec<Cents> {
    let mut rounded: Vec<_> = parts.iter().map(|part| part.cents()).collect();
    let missing = (total - rounded.iter().copied().sum()).0;
    let mut order: Vec<_> = (0..parts.len()).filter(|&place| parts[place].0 != 0).collect();
    order.sort_by_key(|&place| (Tally::from(rounded[place]) - parts[place]).0 * missing.signum());
    for (_, place) in (0..missing.abs()).zip(order) {
        rounded[place].0 += missing.signum();
    }
    rounded
}
