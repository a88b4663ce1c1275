//! Rounding and dividing decimals, and the whole numbers that stand for them.

use rust_decimal::{Decimal, RoundingStrategy, dec};

pub const TWELVE: Decimal = dec!(12);
pub const HALF: Decimal = dec!(0.5);

pub(super) const POWERS_OF_TEN: [i128; 29] = {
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
pub(super) fn scaled(value: Decimal, places: u32) -> i128 {
    if value.is_zero() || value.scale() == places { value.mantissa() } else { rescaled(value, places) }
}

fn rescaled(value: Decimal, places: u32) -> i128 {
    let mantissa = value.mantissa();
    let scale = value.scale();
    if scale < places {
        return saturating_multiply(mantissa, POWERS_OF_TEN[(places - scale) as usize]);
    }
    let noise = if scale > TRUSTED_PLACES { POWERS_OF_TEN[(scale - TRUSTED_PLACES) as usize] } else { 0 };
    let nudged = if mantissa < 0 { mantissa - noise } else { mantissa + noise };
    divide(nudged, POWERS_OF_TEN[(scale - places) as usize])
}

/// Integer division by a positive number, half away from zero.
#[inline]
pub(super) fn divide(dividend: i128, divisor: i128) -> i128 {
    let nudged = dividend.unsigned_abs() + divisor.unsigned_abs() / 2;
    // Dividing 64 bits is several times faster.
    let size = match (u64::try_from(nudged), u64::try_from(divisor)) {
        (Ok(nudged), Ok(divisor)) => i128::from(nudged / divisor),
        _ => (nudged / divisor.unsigned_abs()) as i128,
    };
    if dividend < 0 { -size } else { size }
}

/// `None` on overflow. Two numbers of 64 bits cannot overflow, which spares most products a slow test.
#[inline]
pub(super) fn multiply(left: i128, right: i128) -> Option<i128> {
    match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => Some(i128::from(left) * i128::from(right)),
        _ => left.checked_mul(right),
    }
}

#[inline]
pub(super) fn saturating_multiply(left: i128, right: i128) -> i128 {
    multiply(left, right).unwrap_or_else(|| left.saturating_mul(right))
}

/// Drops places until the number fits a decimal.
pub(super) fn unscaled(mut units: i128, mut places: u32) -> Decimal {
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
