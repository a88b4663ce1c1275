//! What the user says about a file, to settle what the file itself leaves open.

use chrono_tz::Tz;
use encoding_rs::Encoding;

use super::column_map::ColumnMap;
use crate::base::calendar::Year;
use crate::base::keyword::keywords;

keywords! {
    DecimalMark {
        Point = "point" | "punkt",
        Comma = "comma" | "komma",
    }
}

keywords! {
    /// How to read `01/02/2025`.
    DateOrder {
        DayFirst = "dmy",
        MonthFirst = "mdy",
    }
}

/// What the user says about a file.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    /// The first of the hundred years in which two-digit years lie.
    pub century_start: Option<Year>,
    /// The zone in which a timestamp's day is taken.
    pub time_zone: Option<Tz>,
    pub sheet: Option<String>,
    /// For a table of events whose columns are not named after the fields.
    pub map: Option<ColumnMap>,
    /// Ids are taken as they stand, even if they look as if a program had changed them.
    pub ids_as_written: bool,
    pub given_by: GivenBy,
}

/// How hints are given, so that no message advises what the user cannot do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum GivenBy {
    #[default]
    Flags,
    /// In a tariff file.
    Keys,
    /// A message, a request or an argument takes none.
    Nothing,
}

impl Hints {
    /// For a value that must speak for itself.
    pub fn none() -> Self {
        Self { given_by: GivenBy::Nothing, ..Self::default() }
    }

    pub fn are_keys(&self) -> bool {
        self.given_by == GivenBy::Keys
    }

    /// One advice for those who can give hints, and one for those who cannot.
    pub fn advice(&self, with_hint: impl Into<String>, without: &str) -> String {
        if self.given_by == GivenBy::Nothing { without.to_owned() } else { with_hint.into() }
    }

    /// How the user would give a hint, for messages.
    pub fn setting(&self, name: &str, value: &str) -> String {
        if self.are_keys() {
            format!("{{ file = \"…\", {name} = \"{value}\" }} in the basis")
        } else {
            format!("--{name} {value}")
        }
    }
}
