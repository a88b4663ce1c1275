//! How each language writes numbers and dates.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use crate::base::calendar::Date;
use crate::base::language::Language;

const DATE: &str = r"(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)";
/// A year or an age looks like any other whole number, so those are left as they are.
const AMOUNT: &str = r"\d{1,3}(,\d{3})+(\.\d+)?|\d+\.\d+";

static WITHIN_TEXT: LazyLock<Regex> = LazyLock::new(|| regex(&format!(r"\b({DATE}|{AMOUNT})\b")));
static ALONE: LazyLock<Regex> = LazyLock::new(|| regex(&format!("^({DATE}|[-+−]?({AMOUNT}|\\d+)( %|\u{a0}€)?)$")));

fn regex(expression: &str) -> Regex {
    Regex::new(expression).expect("the expressions are built in, and tests use them")
}

/// Whether it is one date or number, in English notation.
pub fn is_figure(text: &str) -> bool {
    ALONE.is_match(text)
}

impl Language {
    /// `-1234567.50` with this language's decimal mark.
    pub fn number(self, plain: &str) -> String {
        match self {
            Self::English => plain.to_owned(),
            Self::German => plain.replace('.', ","),
        }
    }

    /// `-1234567.50` as `-1,234,567.50` or `-1.234.567,50`.
    pub fn in_groups(self, plain: &str) -> String {
        const GROUP: usize = 3;
        let separator = match self {
            Self::English => ',',
            Self::German => '.',
        };
        let first_digit = usize::from(plain.starts_with('-'));
        let mut group_end = plain.find('.').unwrap_or(plain.len());
        let mut text = self.number(plain);
        while group_end > first_digit + GROUP {
            group_end -= GROUP;
            text.insert(group_end, separator);
        }
        text
    }

    pub fn date(self, date: Date) -> String {
        match self {
            Self::English => date.to_string(),
            Self::German => date.format("%d.%m.%Y").to_string(),
        }
    }

    /// Rewrites the dates and amounts in a text that has them in English notation.
    pub fn figures(self, text: &str) -> String {
        let rewritten = |figure: &Captures<'_>| match figure.name("year") {
            None => self.in_groups(&figure[0].replace(',', "")),
            Some(_) if self.is_english() => figure[0].to_owned(),
            Some(year) => format!("{}.{}.{}", &figure["day"], &figure["month"], year.as_str()),
        };
        WITHIN_TEXT.replace_all(text, rewritten).into_owned()
    }
}
