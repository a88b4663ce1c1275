//! Numbers as people write them: `1.234,56`, `1234.56`, `2,5 %`, `529,01 €`.

use rust_decimal::{Decimal, dec};

use super::{DecimalMark, Notation};

/// What a number measures, which decides the signs that it may carry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Euros,
    Rate,
    Plain,
}

/// Beyond this many places, digits are dropped; a `Decimal` holds no more beside a whole part.
const PLACES: u32 = 20;

/// A number in the notation of JSON and TOML.
pub fn parse_plain(text: &str) -> Result<Decimal, String> {
    let parsed = match text.split_once(['e', 'E']) {
        None => text.parse().ok(),
        Some((digits, power)) => {
            digits.parse().ok().zip(power.parse().ok()).and_then(|(digits, power)| shifted(digits, power))
        }
    };
    let number: Decimal = parsed.ok_or_else(|| format!("{text:?} is not a number that fits 28 digits"))?;
    Ok(crate::base::money::round(number, PLACES).normalize())
}

fn shifted(digits: Decimal, power: i8) -> Option<Decimal> {
    let factor = if power < 0 { dec!(0.1) } else { Decimal::TEN };
    (0..power.unsigned_abs()).try_fold(digits, |number, _| number.checked_mul(factor))
}

/// A number without its unit and sign, split at the exponent.
struct Parts<'a> {
    negative: bool,
    digits: &'a str,
    exponent: &'a str,
    unit: Unit,
    scale: Decimal,
}

fn split(text: &str) -> Parts<'_> {
    let units = [
        ("%", Unit::Rate, dec!(0.01)),
        ("‰", Unit::Rate, dec!(0.001)),
        ("€", Unit::Euros, Decimal::ONE),
        ("EUR", Unit::Euros, Decimal::ONE),
        ("Euro", Unit::Euros, Decimal::ONE),
    ];
    let strip_minus = |text| str::strip_prefix(text, ['-', '−', '–']);
    let (negative, text) =
        strip_minus(text).map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest));
    let with_unit = units
        .into_iter()
        .find_map(|(sign, unit, scale)| Some((text.strip_suffix(sign).or(text.strip_prefix(sign))?, unit, scale)));
    let (text, unit, scale) = with_unit.unwrap_or((text, Unit::Plain, Decimal::ONE));
    let text = text.trim();
    // Mainframes put the sign last.
    let (negative, text) = match strip_minus(text).or(text.strip_suffix('-')) {
        Some(rest) if !negative => (true, rest),
        _ => (negative, text),
    };
    let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    Parts { negative, digits, exponent, unit, scale }
}

fn sign_of(mark: DecimalMark) -> char {
    if mark == DecimalMark::Point { '.' } else { ',' }
}

/// The digits in plain notation, if they are well-formed with `mark` as the decimal mark.
fn read_with(digits: &str, mark: DecimalMark) -> Option<String> {
    let (whole, fraction) = digits.split_once(sign_of(mark)).unwrap_or((digits, ""));
    let all_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split(['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’']);
    let first = groups.next().unwrap_or_default();
    let grouped = first.len() < whole.len();
    let well_formed = all_digits(first)
        && all_digits(fraction)
        && !(first.is_empty() && fraction.is_empty())
        && (!grouped || ((1..=3).contains(&first.len()) && !first.starts_with('0')))
        && groups.all(|group| group.len() == 3 && all_digits(group));
    well_formed.then(|| format!("0{}.{fraction}0", whole.replace(|letter: char| !letter.is_ascii_digit(), "")))
}

/// The readings with a decimal point and with a decimal comma.
fn readings(parts: &Parts<'_>) -> (Option<String>, Option<String>) {
    let read = |mark| {
        let grouped_mantissa =
            !parts.exponent.is_empty() && parts.digits.contains(['.', ',']) && !parts.digits.contains(sign_of(mark));
        read_with(parts.digits, mark).filter(|_| !grouped_mantissa)
    };
    (read(DecimalMark::Point), read(DecimalMark::Comma))
}

/// The decimal mark, if the text can be read with one alone.
pub fn mark_shown_by(text: &str) -> Option<DecimalMark> {
    match readings(&split(text)) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

pub fn parse_number(text: &str, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
    let parts = split(text);
    if parts.unit != Unit::Plain && parts.unit != unit {
        let wanted = match unit {
            Unit::Euros => "an amount in euros",
            Unit::Rate => "a rate, such as 0.2 or 20 %",
            Unit::Plain => "a number without a unit",
        };
        return Err(format!("{text:?} has the wrong unit; this is {wanted}"));
    }
    let digits = match readings(&parts) {
        (None, None) => return Err(format!("{text:?} is not a number")),
        (Some(digits), None) | (None, Some(digits)) => digits,
        (Some(point), Some(comma)) if point == comma => point,
        (Some(point), Some(comma)) => {
            let separator = if parts.digits.contains('.') { DecimalMark::Point } else { DecimalMark::Comma };
            match notation.decimal_mark(separator) {
                Some(DecimalMark::Point) => point,
                Some(DecimalMark::Comma) => comma,
                None => {
                    let [point, comma] = ["point", "comma"].map(|mark| notation.hints.setting("decimal", mark));
                    return Err(format!(
                        "{text:?} is ambiguous: its separator may mark decimals or thousands, and nothing else here \
                         tells which; settle it with {point} or {comma}"
                    ));
                }
            }
        }
    };
    let number =
        parse_plain(&(digits + parts.exponent)).map_err(|_| format!("{text:?} is not a number that fits 28 digits"))?;
    Ok((if parts.negative { -number } else { number } * parts.scale).normalize())
}
