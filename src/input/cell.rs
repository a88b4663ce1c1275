//! One value as a file holds it, and its reading as a name, number, date or flag.

use std::borrow::Cow;

use compact_str::CompactString;
use rust_decimal::Decimal;
use serde_json::value::RawValue;
use unicode_normalization::UnicodeNormalization;

use super::date::{bounded, clue_in, parse_date};
use super::measure::{Measure, Unit};
use super::notation::DateClue;
use super::number::{is_dash, mark_shown_by, measure_in, parse_number, parse_plain};
use super::{DecimalMark, Notation};
use crate::base::calendar::Date;
use crate::base::keyword::fold;
use crate::base::limits;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell<'a> {
    #[default]
    Empty,
    /// Trimmed, and never empty.
    Text(Cow<'a, str>),
    /// A number that the format itself marks as one, so its point is a decimal point.
    Number(Cow<'a, str>),
    Formatted(Box<Formatted>),
    Date(Date),
    Flag(bool),
    List(Vec<Cell<'a>>),
    /// Something that no field can hold, and what it is.
    Unusable(String),
}

/// A workbook's number whose format shows more than its digits.
#[derive(Clone, Debug, PartialEq)]
pub struct Formatted {
    pub digits: String,
    /// The digits as they are shown, such as `000-007`.
    pub label: Option<String>,
    pub measure: Option<Measure>,
}

impl Formatted {
    fn number(&self, unit: Unit) -> Result<Decimal, String> {
        let number = parse_plain(&self.digits)?;
        let Some(measure) = self.measure else { return Ok(number) };
        // A format that leaves the number as it is does no harm to a count.
        let is_harmless = number.is_zero() || (unit == Unit::Plain && !measure.has_scale());
        if !unit.admits(measure.unit) && !is_harmless {
            let shown = if measure.unit == Unit::Euros { "in euros" } else { "as a rate" };
            return Err(format!("is shown {shown} by its cell's format, but this is {}", unit.description()));
        }
        measure.apply(number)
    }
}

/// How R, SAS, Python, database tools and people write "no value", besides `NULL`.
const MISSING_WORDS: [&str; 14] =
    ["NA", "<NA>", ".", "NaN", "nan", "NaT", "None", "(null)", "[NULL]", "<null>", "N/A", "n/a", "k.A.", "k. A."];

pub fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
}

/// Such as `1,23457E+11`.
fn is_rounded_by_spreadsheet(text: &str) -> bool {
    // Nearly every name fails this test, which is much cheaper than the search below.
    if !text.contains('+') {
        return false;
    }
    let Some((digits, power)) = text.split_once("E+") else { return false };
    let plain = format!("{}e{power}", digits.replace(',', "."));
    digits.contains(['.', ',']) && parse_plain(&plain).is_ok()
}

impl<'a> Cell<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        let text = match text.into() {
            Cow::Borrowed(text) => Cow::Borrowed(text.trim_matches(is_padding)),
            Cow::Owned(text) => Cow::Owned(text.trim_matches(is_padding).to_owned()),
        };
        if text.is_empty() { Self::Empty } else { Self::Text(text) }
    }

    /// One well-formed JSON value, or a text in brackets.
    pub(super) fn from_json(json: &'a str) -> Self {
        if !json.starts_with('[') {
            return Self::from_json_scalar(json);
        }
        match serde_json::from_str::<Vec<&RawValue>>(json) {
            Ok(items) => Self::List(items.into_iter().map(|item| Self::from_json_scalar(item.get())).collect()),
            Err(_) => Self::Unusable("a list that cannot be read".to_owned()),
        }
    }

    fn from_json_scalar(json: &'a str) -> Self {
        match json.as_bytes().first() {
            Some(b'"') if !json.contains('\\') => Self::text(&json[1..json.len() - 1]),
            Some(b'"') => match serde_json::from_str::<String>(json) {
                Ok(text) => Self::text(text),
                Err(_) => Self::Unusable("text with a broken escape".to_owned()),
            },
            Some(b't') => Self::Flag(true),
            Some(b'f') => Self::Flag(false),
            Some(b'n') | None => Self::Empty,
            Some(b'{' | b'[') => Self::Unusable("nested, but events are flat".to_owned()),
            Some(_) => Self::Number(json.into()),
        }
    }

    pub(super) fn owned(&self) -> Cell<'static> {
        match self {
            Self::Empty => Cell::Empty,
            Self::Text(text) => Cell::Text(text.to_string().into()),
            Self::Number(digits) => Cell::Number(digits.to_string().into()),
            Self::Formatted(number) => Cell::Formatted(number.clone()),
            Self::Date(date) => Cell::Date(*date),
            Self::Flag(flag) => Cell::Flag(*flag),
            Self::List(cells) => Cell::List(cells.iter().map(Cell::owned).collect()),
            Self::Unusable(what) => Cell::Unusable(what.clone()),
        }
    }

    /// The characters of a text, however long it is.
    pub(super) fn as_text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    pub(super) fn is_dash(&self) -> bool {
        self.as_text().is_some_and(|text| text.chars().all(is_dash))
    }

    /// The characters of a text or a number.
    pub fn as_str(&self) -> Result<&str, String> {
        match self {
            Self::Text(text) | Self::Number(text) if text.len() > limits::FIELD_BYTES => {
                Err(format!("is longer than the limit of {} bytes", limits::FIELD_BYTES))
            }
            Self::Text(text) | Self::Number(text) => Ok(text),
            Self::Formatted(number) => Ok(number.label.as_ref().unwrap_or(&number.digits)),
            Self::Empty => Err("is empty".to_owned()),
            Self::Date(_) => Err("is a date cell, which does not fit this field".to_owned()),
            Self::Flag(_) => Err("is true or false, which does not fit this field".to_owned()),
            Self::List(_) => Err("is a list, which does not fit this field".to_owned()),
            Self::Unusable(what) => Err(format!("is {what}")),
        }
    }

    /// An identifier. Composed and decomposed umlauts are the same name.
    pub fn name(&self) -> Result<CompactString, String> {
        let text = self.as_str()?;
        if text.chars().any(|letter| letter.is_control() || letter == char::REPLACEMENT_CHARACTER) {
            return Err(format!("{text:?} has a control or replacement character; is the file's encoding right?"));
        }
        if is_rounded_by_spreadsheet(text) {
            return Err(format!("{text:?} is a long number that a spreadsheet has rounded; export the column as text"));
        }
        Ok(if text.is_ascii() { text.into() } else { text.nfc().collect() })
    }

    /// A list, or a text with `|`, `;` or `,` between the names.
    pub fn names(&self) -> Result<Vec<CompactString>, String> {
        match self {
            Self::List(cells) => cells.iter().map(Cell::name).collect(),
            Self::Text(text) if text.starts_with('[') && text.ends_with(']') => Cell::from_json(text).names(),
            Self::Number(_) | Self::Formatted(_) if self.as_str()?.contains('.') => {
                Err(format!("{} is a number; separate the names with |", self.as_str()?))
            }
            _ => {
                let parts = self.as_str()?.split(['|', ';', ',']).map(Cell::text);
                parts.filter(|part| !part.is_empty()).map(|part| part.name()).collect()
            }
        }
    }

    pub fn number(&self, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
        match self {
            Self::Number(_) => parse_plain(self.as_str()?),
            Self::Formatted(number) => number.number(unit),
            _ => parse_number(self.as_str()?, unit, notation),
        }
    }

    /// The unit that the cell itself shows.
    pub(super) fn measure(&self) -> Option<Measure> {
        match self {
            Self::Text(text) => measure_in(text),
            Self::Formatted(number) => number.measure,
            _ => None,
        }
    }

    pub fn date(&self, notation: &Notation<'_>) -> Result<Date, String> {
        match self {
            Self::Date(date) => bounded(*date),
            _ => parse_date(self.as_str()?, notation),
        }
    }

    pub fn flag(&self) -> Result<bool, String> {
        if let Self::Flag(flag) = self {
            return Ok(*flag);
        }
        let text = self.as_str()?;
        // Folding drops these signs, and would take `-1` for `1`.
        let has_signs = text.contains(['.', ',', '-']);
        match fold(text).as_str() {
            "true" | "wahr" | "ja" | "yes" | "j" | "y" | "1" | "x" if !has_signs => Ok(true),
            "false" | "falsch" | "nein" | "no" | "n" | "0" if !has_signs => Ok(false),
            _ => Err(format!("{text:?} is neither true (ja, wahr, 1) nor false (nein, falsch, 0)")),
        }
    }

    /// The decimal mark, if it is a text that can be read with one alone.
    pub(super) fn shown_mark(&self) -> Option<DecimalMark> {
        let Self::Text(text) = self else { return None };
        mark_shown_by(text)
    }

    pub(super) fn date_clue(&self) -> Option<DateClue> {
        // A cell without characters shows nothing of how dates are written.
        clue_in(self.as_str().ok()?)
    }

    /// Whether it says "no value" in the way of any program. Unlike `NULL`, some of these words could be names.
    pub(super) fn is_missing_word(&self) -> bool {
        matches!(self, Self::Text(text) if MISSING_WORDS.contains(&&**text)) || self.is_null_word()
    }

    /// Whether it is how a database export writes "no value".
    pub fn is_null_word(&self) -> bool {
        matches!(self, Self::Text(text) if text.eq_ignore_ascii_case("null") || text == "\\N")
    }
}
