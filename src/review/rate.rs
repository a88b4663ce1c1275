//! Rates and factors as results show them.

use rust_decimal::Decimal;

use crate::base::money::{Cents, ratio, round};

const PLACES: u32 = 6;

pub fn rate(value: Decimal) -> Decimal {
    round(value, PLACES).normalize()
}

/// `(new − old)/|old|`; absent if `old` is zero.
pub fn change(old: Cents, new: Cents) -> Option<Decimal> {
    ratio(new.euros() - old.euros(), old.abs().euros()).map(rate)
}
