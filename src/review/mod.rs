//! The actuary's yearly round: quotes, triggers, calibration, comparison of bases, adjustment and projection.

pub mod adjust;
pub mod calibrate;
pub mod compare;
pub mod project;
pub mod quote;
pub mod standby;
#[cfg(test)]
mod tests;
pub mod trigger;

use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::base::money::round;
use crate::tariff::{Basis, Sex, Tariff};

/// A rate or factor as results show it.
fn rate(value: Decimal) -> Decimal {
    round(value, 6).normalize()
}

/// `new/old − 1`.
fn change(old: Decimal, new: Decimal) -> Option<Decimal> {
    crate::base::money::ratio(new - old, old).map(rate)
}

/// The one basis that a day and a sex pick.
pub fn basis_for(tariff: &Tariff, day: Date, sex: Option<Sex>) -> Result<&Basis, String> {
    match (tariff.basis_on(day, sex), &tariff.bases_on(day)[..]) {
        (Some(basis), _) => Ok(basis),
        (None, [only]) if sex.is_none() => Ok(only),
        (None, [_, ..]) if sex.is_none() => {
            Err(format!("tariff {} has a basis for each sex; choose with --sex", tariff.code))
        }
        (None, _) => Err(format!(
            "tariff {} has no basis in force on {day}{}",
            tariff.code,
            if sex.is_some() { " for that sex" } else { "" }
        )),
    }
}
