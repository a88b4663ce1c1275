//! Numbers as people write them: `1.234,56`, `1234.56`, `2,5 %`, `529,01 €`.

use std::ops::RangeInclusive;

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, dec};

use super::{DecimalMark, Hints, Notation};
use crate::base::money::round;

/// What a number measures, which decides the signs that it may carry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Euros,
    Rate,
    Plain,
}

impl Unit {
    fn description(self) -> &'static str {
        match self {
            Self::Euros => "an amount in euros",
            Self::Rate => "a rate, such as 0.2 or 20 %",
            Self::Plain => "a number without a unit",
        }
    }
}

pub const PER_CENT: Decimal = dec!(0.01);
pub const PER_MILLE: Decimal = dec!(0.001);

/// Beyond this many places, digits are dropped; a `Decimal` holds no more beside a whole part.
const PLACES: u32 = 20;
const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];
const GROUP_SEPARATORS: [char; 7] = ['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// A unit as it is written before or after a number.
struct Symbol {
    text: &'static str,
    unit: Unit,
    scale: Decimal,
}

const SYMBOLS: &[Symbol] = &[
    Symbol { text: "%", unit: Unit::Rate, scale: PER_CENT },
    Symbol { text: "‰", unit: Unit::Rate, scale: PER_MILLE },
    Symbol { text: "€", unit: Unit::Euros, scale: Decimal::ONE },
    Symbol { text: "EUR", unit: Unit::Euros, scale: Decimal::ONE },
    Symbol { text: "Euro", unit: Unit::Euros, scale: Decimal::ONE },
];
const NO_SYMBOL: Symbol = Symbol { text: "", unit: Unit::Plain, scale: Decimal::ONE };

impl Symbol {
    fn in_text(text: &str) -> &'static Self {
        let is_written = |symbol: &&Self| text.ends_with(symbol.text) || text.starts_with(symbol.text);
        SYMBOLS.iter().find(is_written).unwrap_or(&NO_SYMBOL)
    }

    fn strip_from<'a>(&self, text: &'a str) -> &'a str {
        text.strip_suffix(self.text).or(text.strip_prefix(self.text)).unwrap_or(text)
    }
}

/// A written number, taken apart.
struct Parts<'a> {
    negative: bool,
    digits: &'a str,
    /// With its `e`; empty if there is none.
    exponent: &'a str,
    symbol: &'static Symbol,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Self {
        let after_minus = text.strip_prefix(MINUS_SIGNS);
        let mut negative = after_minus.is_some();
        let unsigned = after_minus.or(text.strip_prefix('+')).unwrap_or(text);
        let symbol = Symbol::in_text(unsigned);
        let mut bare = symbol.strip_from(unsigned).trim();
        // The sign may also follow the symbol, and mainframes put it last.
        if !negative && let Some(rest) = bare.strip_prefix(MINUS_SIGNS).or(bare.strip_suffix('-')) {
            negative = true;
            bare = rest;
        }
        let exponent_start = bare.find(['e', 'E']).unwrap_or(bare.len());
        let (digits, exponent) = bare.split_at(exponent_start);
        Self { negative, digits, exponent, symbol }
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

pub fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits alone, or digits in groups of three.
fn is_whole_part(text: &str) -> bool {
    let Some((first, rest)) = text.split_once(GROUP_SEPARATORS) else { return all_digits(text) };
    let starts_well = (1..=3).contains(&first.len()) && all_digits(first) && !first.starts_with('0');
    starts_well && rest.split(GROUP_SEPARATORS).all(|group| group.len() == 3 && all_digits(group))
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

pub fn parse_number(text: &str, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
    let parts = Parts::of(text);
    if parts.symbol.unit != Unit::Plain && parts.symbol.unit != unit {
        return Err(format!("{text:?} has the wrong unit; this is {}", unit.description()));
    }
    let digits = match (parts.read_with(DecimalMark::Point), parts.read_with(DecimalMark::Comma)) {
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
    let number = if parts.negative { -magnitude } else { magnitude };
    Ok((number * parts.symbol.scale).normalize())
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
    format!(
        "{text:?} is ambiguous: its separator may mark decimals or thousands, and nothing else here \
         tells which; settle it with {point} or {comma}"
    )
}
