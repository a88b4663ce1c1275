//! One value as a file holds it, and its reading as a name, number, date or flag.

use std::borrow::Cow;

use compact_str::CompactString;
use rust_decimal::Decimal;
use unicode_normalization::UnicodeNormalization;

use super::Notation;
use super::date::{bounded, parse_date};
use super::number::{Unit, parse_number, parse_plain};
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
    Date(Date),
    Flag(bool),
    List(Vec<Cell<'a>>),
    /// Something that no field can hold, and what it is.
    Unusable(String),
}

fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
}

impl<'a> Cell<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        let text = match text.into() {
            Cow::Borrowed(text) => Cow::Borrowed(text.trim_matches(is_padding)),
            Cow::Owned(text) => Cow::Owned(text.trim_matches(is_padding).to_owned()),
        };
        if text.is_empty() { Self::Empty } else { Self::Text(text) }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    /// The characters of a text or a number.
    pub fn as_str(&self) -> Result<&str, String> {
        match self {
            Self::Text(text) | Self::Number(text) if text.len() > limits::FIELD_BYTES => {
                Err(format!("is longer than the limit of {} bytes", limits::FIELD_BYTES))
            }
            Self::Text(text) | Self::Number(text) => Ok(text),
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
        let is_rounded = |(digits, power): (&str, &str)| {
            digits.contains(['.', ',']) && parse_plain(&format!("{}e{power}", digits.replace(',', "."))).is_ok()
        };
        if text.contains('+') && text.split_once("E+").is_some_and(is_rounded) {
            return Err(format!("{text:?} is a long number that a spreadsheet has rounded; export the column as text"));
        }
        Ok(if text.is_ascii() { text.into() } else { text.nfc().collect() })
    }

    /// A list, or a text with `|`, `;` or `,` between the names.
    pub fn names(&self) -> Result<Vec<CompactString>, String> {
        match self {
            Self::List(cells) => cells.iter().map(Cell::name).collect(),
            Self::Text(text) if text.starts_with('[') && text.ends_with(']') => super::json::cell(text).names(),
            Self::Number(text) if text.contains('.') => Err(format!("{text} is a number; separate the names with |")),
            _ => self
                .as_str()?
                .split(['|', ';', ','])
                .map(Cell::text)
                .filter(|cell| !cell.is_empty())
                .map(|cell| cell.name())
                .collect(),
        }
    }

    pub fn number(&self, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
        match self {
            Self::Number(_) => parse_plain(self.as_str()?),
            _ => parse_number(self.as_str()?, unit, notation),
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
        match fold(text).as_str() {
            _ if text.contains(['.', ',', '-']) => {}
            "true" | "wahr" | "ja" | "yes" | "j" | "y" | "1" | "x" => return Ok(true),
            "false" | "falsch" | "nein" | "no" | "n" | "0" => return Ok(false),
            _ => {}
        }
        Err(format!("{text:?} is neither true (ja, wahr, 1) nor false (nein, falsch, 0)"))
    }

    /// Whether it is how a database export writes "no value".
    pub fn is_null_word(&self) -> bool {
        matches!(self, Self::Text(text) if text.eq_ignore_ascii_case("null") || text == "\\N")
    }
}
