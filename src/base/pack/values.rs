//! How the basic types are packed.

use std::borrow::Cow;

use chrono::Datelike;
use rust_decimal::Decimal;

use super::number;
use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};

#[derive(Debug, PartialEq)]
pub struct Unreadable;

/// Reading gives what was written, to the last bit.
pub trait Pack: Clone {
    fn write(&self, out: &mut Vec<u8>);

    /// Takes one value off the front.
    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable>;
}

impl Pack for u128 {
    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        number::write(*self, out);
    }

    #[inline]
    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        number::read(bytes).ok_or(Unreadable)
    }
}

/// Packs a type as a whole number. The way back gives an `Option`.
macro_rules! as_number {
    ($name:ty, |$value:ident| $to:expr, |$number:ident| $from:expr) => {
        impl Pack for $name {
            #[inline]
            fn write(&self, out: &mut Vec<u8>) {
                let $value = *self;
                number::write($to, out);
            }

            #[inline]
            fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
                let $number = u128::read(bytes)?;
                $from.ok_or(Unreadable)
            }
        }
    };
}

as_number!(bool, |flag| flag.into(), |number| Some(number != 0));
as_number!(u32, |count| count.into(), |number| number.try_into().ok());
as_number!(u64, |count| count.into(), |number| number.try_into().ok());
as_number!(usize, |count| count as u128, |number| number.try_into().ok());
as_number!(i32, |whole| number::fold_sign(whole.into()), |number| number::unfold_sign(number).try_into().ok());
as_number!(Cents, |cents| number::fold_sign(cents.count()), |number| Some(Cents::from_count(number::unfold_sign(
    number
))));
as_number!(Decimal, |decimal| decimal_as_number(decimal), |number| decimal_of(number));
as_number!(Date, |date| date_as_number(date), |number| date_of(number));

/// Up to 64 answers, the first in the lowest bit.
#[derive(Clone, Copy)]
pub struct Flags(u64);

impl Pack for Flags {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
    }

    #[inline]
    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        u64::read(bytes).map(Self)
    }
}

impl Flags {
    pub fn of(flags: &[bool]) -> Self {
        Self(flags.iter().rfold(0, |bits, &flag| bits << 1 | u64::from(flag)))
    }

    #[inline]
    pub fn take(&mut self) -> bool {
        let first = self.0 & 1 == 1;
        self.0 >>= 1;
        first
    }
}

/// In any bit, as `0` and `0.00` do. `scratch` is left as it was.
#[inline]
pub fn differ<T: Pack>(left: &T, right: &T, scratch: &mut Vec<u8>) -> bool {
    let start = scratch.len();
    left.write(scratch);
    let middle = scratch.len();
    right.write(scratch);
    let is_different = scratch[start..middle] != scratch[middle..];
    scratch.truncate(start);
    is_different
}

/// `field` only names the type.
#[inline]
pub fn read_field<S, T: Pack>(_field: fn(&S) -> &T, bytes: &mut &[u8]) -> Result<T, Unreadable> {
    T::read(bytes)
}

/// Below a decimal's digits come its sign, and then its scale.
const SIGN_BIT: u32 = 5;

#[inline]
fn decimal_as_number(decimal: Decimal) -> u128 {
    let signed = decimal.mantissa().unsigned_abs() << 1 | u128::from(decimal.is_sign_negative());
    signed << SIGN_BIT | u128::from(decimal.scale())
}

#[inline]
fn decimal_of(number: u128) -> Option<Decimal> {
    let scale = (number % (1 << SIGN_BIT)) as u32;
    if scale > Decimal::MAX_SCALE {
        return None;
    }
    let signed = number >> SIGN_BIT;
    let digits = signed >> 1;
    let mut decimal = Decimal::from_parts(digits as u32, (digits >> 32) as u32, (digits >> 64) as u32, false, scale);
    // A zero has a sign too, which `from_parts` would drop.
    decimal.set_sign_negative(signed & 1 == 1);
    Some(decimal)
}

/// A date is its year, counted from this one, above its day of the year. Most then take two bytes.
const MIDDLE_YEAR: i32 = 2000;
const DAY_BITS: u32 = 9;

#[inline]
fn date_as_number(date: Date) -> u128 {
    number::fold_sign((date.year() - MIDDLE_YEAR).into()) << DAY_BITS | u128::from(date.ordinal())
}

#[inline]
fn date_of(number: u128) -> Option<Date> {
    let year = i32::try_from(number::unfold_sign(number >> DAY_BITS)).ok()?.checked_add(MIDDLE_YEAR)?;
    Date::from_yo_opt(year, (number % (1 << DAY_BITS)) as u32)
}

#[inline]
pub fn write_bytes(content: &[u8], out: &mut Vec<u8>) {
    content.len().write(out);
    out.extend_from_slice(content);
}

#[inline]
pub fn read_bytes<'b>(bytes: &mut &'b [u8]) -> Result<&'b [u8], Unreadable> {
    let length = usize::read(bytes)?;
    bytes.split_off(..length).ok_or(Unreadable)
}

#[inline]
pub fn read_text<'b>(bytes: &mut &'b [u8]) -> Result<&'b str, Unreadable> {
    str::from_utf8(read_bytes(bytes)?).map_err(|_| Unreadable)
}

macro_rules! as_text {
    ($($name:ty),+) => {$(
        impl Pack for $name {
            fn write(&self, out: &mut Vec<u8>) {
                write_bytes(self.as_str().as_bytes(), out);
            }

            #[inline]
            fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
                read_text(bytes).map(Self::from)
            }
        }
    )+};
}

as_text!(CoverId, EventId, PersonId, TariffCode);

impl Pack for Cow<'static, str> {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(self.as_bytes(), out);
    }

    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        read_text(bytes).map(|text| text.to_owned().into())
    }
}

impl<T: Pack> Pack for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        if let Some(value) = self {
            value.write(out);
        }
    }

    #[inline]
    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        if bool::read(bytes)? { T::read(bytes).map(Some) } else { Ok(None) }
    }
}

impl<T: Pack> Pack for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        T::read(bytes).map(Self::new)
    }
}

impl<T: Pack> Pack for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }

    #[inline]
    fn read(bytes: &mut &[u8]) -> Result<Self, Unreadable> {
        let count = usize::read(bytes)?;
        // Each item has a byte at least, so a damaged count cannot ask for all memory.
        let mut items = Self::with_capacity(count.min(bytes.len()));
        for _ in 0..count {
            items.push(T::read(bytes)?);
        }
        Ok(items)
    }
}
