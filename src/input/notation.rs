//! What settles an ambiguous number or date: the user's word, or other values of the same file.

use std::cell::OnceCell;

use chrono_tz::Tz;
use encoding_rs::Encoding;

use super::Cell;
use super::date::order_shown_by;
use super::number::mark_shown_by;
use crate::base::calendar::Year;
use crate::base::keyword::{Keyword, keywords};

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
    /// The hints come from keys in a tariff file, not from flags.
    pub from_keys: bool,
}

impl Hints {
    /// How the user would give a hint, for messages.
    pub fn setting(&self, name: &str, value: &str) -> String {
        if self.from_keys {
            format!("{{ file = \"…\", {name} = \"{value}\" }} in the basis")
        } else {
            format!("--{name} {value}")
        }
    }
}

/// Which notations the unambiguous values of a file use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    marks: [bool; 2],
    orders: [bool; 2],
}

impl Evidence {
    pub fn note_number(&mut self, cell: &Cell<'_>) {
        if let Cell::Text(text) = cell
            && let Some(mark) = mark_shown_by(text)
        {
            self.marks[mark.index()] = true;
        }
    }

    pub fn note_date(&mut self, cell: &Cell<'_>) {
        if let Cell::Text(text) = cell
            && let Some(order) = order_shown_by(text)
        {
            self.orders[order.index()] = true;
        }
    }
}

fn only<K: Keyword>(seen: [bool; 2]) -> Option<K> {
    (seen[0] != seen[1]).then(|| K::ALL[usize::from(seen[1])])
}

pub struct Notation<'a> {
    pub hints: &'a Hints,
    /// JSON's contract makes a point a decimal point, unless the file shows otherwise.
    point_by_contract: bool,
    /// Reads the whole file, so it runs only when a value is ambiguous.
    survey: Option<&'a dyn Fn() -> Evidence>,
    evidence: OnceCell<Evidence>,
}

impl<'a> Notation<'a> {
    /// For values that stand alone.
    pub fn new(hints: &'a Hints) -> Self {
        Self { hints, point_by_contract: false, survey: None, evidence: OnceCell::new() }
    }

    pub fn of_file(hints: &'a Hints, survey: &'a dyn Fn() -> Evidence) -> Self {
        Self { survey: Some(survey), ..Self::new(hints) }
    }

    pub fn for_json(self) -> Self {
        Self { point_by_contract: true, ..self }
    }

    fn evidence(&self) -> Evidence {
        *self.evidence.get_or_init(|| self.survey.map(|survey| survey()).unwrap_or_default())
    }

    /// The decimal mark, for a number whose only separator is `separator`, followed by three digits.
    pub fn decimal_mark(&self, separator: DecimalMark) -> Option<DecimalMark> {
        self.hints.decimal.or_else(|| match self.evidence().marks {
            [_, false] if self.point_by_contract && separator == DecimalMark::Point => Some(DecimalMark::Point),
            marks => only(marks),
        })
    }

    pub fn date_order(&self) -> Option<DateOrder> {
        self.hints.date_order.or_else(|| only(self.evidence().orders))
    }
}
