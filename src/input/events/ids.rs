//! Ids that a program has most likely changed on their way into a file, so that `1001.0` would be a second person.

use crate::cover::Field;
use crate::input::encoding::decoded_again;
use crate::input::number::{all_digits, is_dash, is_grouped};
use crate::input::{Cell, Hints};

/// As in `1,001`. With dots or plain spaces, people write true ids in this way too.
const THOUSANDS_MARKS: [char; 4] = [',', '\'', '\u{a0}', '\u{202f}'];

#[derive(Clone, Copy, PartialEq)]
pub enum Mangling {
    Decimals,
    Exponent,
    Grouped,
    NoValue,
    EscapedLineEnd,
    Quoted,
    EncodedTwice,
}

impl Mangling {
    pub fn of(field: Field, id: &str) -> Option<Self> {
        // Nearly every id ends here.
        if id.ends_with(|letter: char| letter.is_ascii_digit())
            && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        {
            return None;
        }
        if decimals(id).is_some_and(|decimals| decimals.bytes().all(|digit| digit == b'0')) {
            Some(Self::Decimals)
        } else if has_exponent(id) {
            Some(Self::Exponent)
        } else if is_grouped(id, &THOUSANDS_MARKS) {
            Some(Self::Grouped)
        } else if Cell::text(id).is_missing_word() || is_spreadsheet_error(id) || is_placeholder(field, id) {
            Some(Self::NoValue)
        } else if id.ends_with("_x000D_") {
            Some(Self::EscapedLineEnd)
        } else if ["'", "’", "\"", "=\"", "b'"].iter().any(|quote| id.starts_with(quote)) {
            Some(Self::Quoted)
        } else {
            decoded_again(id).map(|_| Self::EncodedTwice)
        }
    }

    pub fn cause(self, id: &str, hints: &Hints) -> String {
        let what = match self {
            Self::Decimals => "is a whole number to which a program has added decimals; export the column as text",
            Self::Exponent => "is a number that a program has written with an exponent; export the column as text",
            Self::Grouped => "is a number in which a program has set the thousands apart; export the column as text",
            Self::NoValue => "is how a program writes that it has no value",
            Self::EscapedLineEnd => "ends in a workbook's code for a line end; remove it",
            Self::Quoted => "begins with a quote, which only marks a cell as text; remove it",
            Self::EncodedTwice => "has letters that were encoded twice; repair the file's encoding",
        };
        let way_out = hints.advice("--ids-as-written", "the parameter ids_as_written=true");
        format!("{id:?} {what}. If the id is truly so, give {way_out}")
    }
}

/// The digits after the mark, if the id is a decimal number.
pub fn decimals(id: &str) -> Option<&str> {
    let (whole, decimals) = id.split_once(['.', ','])?;
    [whole, decimals].iter().all(|digits| !digits.is_empty() && all_digits(digits)).then_some(decimals)
}

/// `1e+05` or `1.0E7`, but not `12E45`.
fn has_exponent(id: &str) -> bool {
    let Some((mantissa, power)) = id.split_once(['e', 'E']) else { return false };
    let digits = power.trim_start_matches('+');
    let is_power = matches!(digits.len(), 1..=3) && all_digits(digits);
    let is_one_digit = mantissa.len() == 1 && all_digits(mantissa);
    is_power && (decimals(mantissa).is_some() || (is_one_digit && power.starts_with('+')))
}

/// A dash may well name the only cover of each person, but no person.
fn is_placeholder(field: Field, id: &str) -> bool {
    field == Field::Person && (id == "undefined" || id.chars().all(|letter| is_dash(letter) || letter == '?'))
}

fn is_spreadsheet_error(id: &str) -> bool {
    let Some(word) = id.strip_prefix('#') else { return false };
    ["N/A", "NV"].contains(&word) || word.ends_with(['!', '?']) || word.bytes().all(|byte| byte == b'#')
}
