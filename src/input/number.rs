//! Numbers as people write them: `1.234,56`, `1234.56`, `2,5 %`, `529,01 €`.

use std::ops::RangeInclusive;

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, dec};

use super::measure::{Measure, Unit};
use super::{DecimalMark, Hints, Notation};
use crate::base::money::round;

/// Beyond this many places, digits are dropped; a `Decimal` holds no more beside a whole part.
const PLACES: u32 = 20;
const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
const DASHES: [char; 4] = ['-', '−', '–', '—'];
const GROUP_SEPARATORS: [char; 7] = ['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// A unit as it is written before or after a number.
struct Symbol {
    text: &'static str,
    measure: Measure,
}

const SYMBOLS: &[Symbol] = &[
    Symbol { text: "%", measure: Measure::PER_CENT },
    Symbol { text: "‰", measure: Measure::PER_MILLE },
    Symbol { text: "€", measure: Measure::EUROS },
    Symbol { text: "EUR", measure: Measure::EUROS },
    Symbol { text: "Euro", measure: Measure::EUROS },
];

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    None,
    Minus,
    /// As accountants write a negative amount.
    Brackets,
}

/// A written number, taken apart.
struct Parts<'a> {
    sign: Sign,
    digits: &'a str,
    /// With its `e`; empty if there is none.
    exponent: &'a str,
    measure: Option<Measure>,
}

impl<'a> Parts<'a> {
    /// The sign may stand inside or outside the unit.
    fn of(text: &'a str) -> Self {
        let mut parts = Self { sign: Sign::None, digits: text, exponent: "", measure: None };
        let is_bare = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_digit);
        if !is_bare(text.as_bytes().first()) || !is_bare(text.as_bytes().last()) {
            parts.take_sign();
            parts.take_symbol();
            parts.take_sign();
        }
        let exponent_start = parts.digits.find(['e', 'E']).unwrap_or(parts.digits.len());
        let (digits, exponent) = parts.digits.split_at(exponent_start);
        Self { digits, exponent, ..parts }
    }

    fn take_symbol(&mut self) {
        for Symbol { text, measure } in SYMBOLS {
            if let Some(rest) = self.digits.strip_suffix(text).or(self.digits.strip_prefix(text)) {
                self.digits = rest.trim();
                self.measure = Some(*measure);
                return;
            }
        }
    }

    /// Mainframes put the minus last. But right after the decimal mark, as in `250,-`, a dash stands for no cents.
    fn take_sign(&mut self) {
        let undashed = self.digits.trim_end_matches(DASHES).trim_end();
        if undashed.ends_with([',', '.']) {
            self.digits = undashed;
        }
        if self.sign != Sign::None {
            return;
        }
        let text = self.digits;
        if let Some(rest) = text.strip_prefix(MINUS_SIGNS).or(text.strip_suffix(MINUS_SIGNS)) {
            self.sign = Sign::Minus;
            self.digits = rest.trim();
        } else if let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            self.sign = Sign::Brackets;
            self.digits = inner.trim();
        } else if let Some(rest) = text.strip_prefix('+') {
            self.digits = rest.trim();
        }
    }

    /// The accounting format shows zero as a dash beside the currency, and people write `-,--`.
    fn is_dash_for_zero(&self) -> bool {
        let is_beside_currency = self.measure == Some(Measure::EUROS) && self.digits.chars().all(is_dash);
        self.sign == Sign::Minus && (is_beside_currency || self.digits == ",")
    }

    /// The digits in plain notation, if they are well-formed with `mark` as the decimal mark.
    fn read_with(&self, mark: DecimalMark) -> Option<String> {
        let mark = if mark == DecimalMark::Point { '.' } else { ',' };
        let is_grouped_mantissa =
            !self.exponent.is_empty() && self.digits.contains(['.', ',']) && !self.digits.contains(mark);
        let (whole, fraction) = self.digits.split_once(mark).unwrap_or((self.digits, ""));
        let is_empty = whole.is_empty() && fraction.is_empty();
        if is_grouped_mantissa || is_empty || !is_whole_part(whole) || !all_digits(fraction) {
            return None;
        }
        let whole = whole.replace(|letter: char| !letter.is_ascii_digit(), "");
        Some(format!("0{whole}.{fraction}0"))
    }

    /// Which mark the digits hold, if they hold exactly one.
    fn separator(&self) -> DecimalMark {
        if self.digits.contains('.') { DecimalMark::Point } else { DecimalMark::Comma }
    }
}

pub fn is_dash(letter: char) -> bool {
    DASHES.contains(&letter)
}

pub fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits in groups of three, with one of the marks between them.
pub fn is_grouped(text: &str, marks: &[char]) -> bool {
    let Some((first, rest)) = text.split_once(marks) else { return false };
    let starts_well = (1..=3).contains(&first.len()) && all_digits(first) && !first.starts_with('0');
    starts_well && rest.split(marks).all(|group| group.len() == 3 && all_digits(group))
}

fn is_whole_part(text: &str) -> bool {
    all_digits(text) || is_grouped(text, &GROUP_SEPARATORS)
}

/// The decimal mark, if the text can be read with one alone.
pub fn mark_shown_by(text: &str) -> Option<DecimalMark> {
    let parts = Parts::of(text);
    match (parts.read_with(DecimalMark::Point), parts.read_with(DecimalMark::Comma)) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// Whether the text is a number in some notation and unit.
pub fn is_number_text(text: &str) -> bool {
    let parts = Parts::of(text);
    let has_digits = parts.read_with(DecimalMark::Point).or_else(|| parts.read_with(DecimalMark::Comma)).is_some();
    parts.is_dash_for_zero() || (has_digits && read_plain(&format!("1{}", parts.exponent)).is_some())
}

/// The unit that is written beside the digits.
pub fn measure_in(text: &str) -> Option<Measure> {
    Parts::of(text).measure
}

pub fn parse_number(text: &str, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
    let parts = Parts::of(text);
    if parts.measure.is_some_and(|measure| !unit.admits(measure.unit)) {
        return Err(format!("{text:?} has the wrong unit; this is {}", unit.description()));
    }
    if parts.is_dash_for_zero() {
        return Ok(Decimal::ZERO);
    }
    if parts.sign == Sign::Brackets && unit != Unit::Euros {
        return Err(format!("{text:?} is not a number"));
    }
    let digits = match (parts.read_with(DecimalMark::Point), parts.read_with(DecimalMark::Comma)) {
        (None, None) if text.chars().all(is_dash) => {
            return Err(format!("{text:?} is not a number; write 0 for zero, or leave the cell empty for no value"));
        }
        (None, None) => return Err(format!("{text:?} is not a number")),
        (Some(digits), None) | (None, Some(digits)) => digits,
        (Some(with_point), Some(with_comma)) if with_point == with_comma => with_point,
        (Some(with_point), Some(with_comma)) => match notation.decimal_mark(parts.separator()) {
            Some(DecimalMark::Point) => with_point,
            Some(DecimalMark::Comma) => with_comma,
            None => return Err(ambiguous(text, notation.hints)),
        },
    };
    let magnitude = read_plain(&(digits + parts.exponent)).ok_or_else(|| does_not_fit(text))?;
    let number = if parts.sign == Sign::None { magnitude } else { -magnitude };
    parts.measure.map_or_else(|| Ok(number.normalize()), |measure| measure.apply(number))
}

/// A number in the notation of JSON and TOML.
pub fn parse_plain(text: &str) -> Result<Decimal, String> {
    read_plain(text).ok_or_else(|| does_not_fit(text))
}

fn read_plain(text: &str) -> Option<Decimal> {
    let number = match text.split_once(['e', 'E']) {
        None => text.parse().ok()?,
        Some((digits, power)) => shifted(digits.parse().ok()?, power.parse().ok()?)?,
    };
    Some(round(number, PLACES).normalize())
}

fn shifted(digits: Decimal, power: i8) -> Option<Decimal> {
    let factor = if power < 0 { dec!(0.1) } else { Decimal::TEN };
    (0..power.unsigned_abs()).try_fold(digits, |number, _| number.checked_mul(factor))
}

pub fn within(number: Decimal, range: &RangeInclusive<Decimal>) -> Result<Decimal, String> {
    if range.contains(&number) {
        Ok(number)
    } else {
        Err(format!("{number} lies outside the limit of {} to {}", range.start(), range.end()))
    }
}

/// `None` for a fraction, and for a number that is too large.
pub fn whole(number: Decimal) -> Option<i32> {
    if number.is_integer() { number.to_i32() } else { None }
}

fn does_not_fit(text: &str) -> String {
    format!("{text:?} is not a number that fits 28 digits")
}

fn ambiguous(text: &str, hints: &Hints) -> String {
    let point = hints.setting("decimal", "point");
    let comma = hints.setting("decimal", "comma");
    let without_hint = "leave out a separator of thousands, or add a zero to the decimals";
    let advice = hints.advice(format!("settle it with {point} or {comma}"), without_hint);
    format!(
        "{text:?} is ambiguous: its separator may mark decimals or thousands, and nothing else here \
         tells which; {advice}"
    )
}
