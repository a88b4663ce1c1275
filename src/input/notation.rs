//! What settles an ambiguous number or date: the user's word, or other values of the same file.

use std::cell::OnceCell;

use super::{DateOrder, DecimalMark, Hints};

/// What one date shows of its file.
#[derive(Clone, Copy, PartialEq)]
pub enum DateClue {
    Order(DateOrder),
    /// As in `20251231`.
    YearFirst,
}

/// Which notations the unambiguous values of a file use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Evidence {
    point: bool,
    comma: bool,
    day_first: bool,
    month_first: bool,
    year_first: bool,
}

impl Evidence {
    pub fn note_mark(&mut self, shown: Option<DecimalMark>) {
        self.point |= shown == Some(DecimalMark::Point);
        self.comma |= shown == Some(DecimalMark::Comma);
    }

    pub fn note_date(&mut self, clue: Option<DateClue>) {
        self.day_first |= clue == Some(DateClue::Order(DateOrder::DayFirst));
        self.month_first |= clue == Some(DateClue::Order(DateOrder::MonthFirst));
        self.year_first |= clue == Some(DateClue::YearFirst);
    }

    pub fn has_mark(self) -> bool {
        self.point || self.comma
    }

    pub fn only_mark(self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    pub fn only_order(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (true, false) => Some(DateOrder::DayFirst),
            (false, true) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }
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
        if self.hints.decimal.is_some() {
            return self.hints.decimal;
        }
        let evidence = self.evidence();
        if self.point_by_contract && separator == DecimalMark::Point && !evidence.comma {
            return Some(DecimalMark::Point);
        }
        evidence.only_mark()
    }

    /// Whether `17051985` is a date. Beside dates such as `19850517`, or alone, it is more likely a slip.
    pub fn may_glue_year_last(&self) -> bool {
        self.hints.date_order.is_some() || (self.survey.is_some() && !self.evidence().year_first)
    }

    pub fn date_order(&self) -> Option<DateOrder> {
        self.hints.date_order.or_else(|| self.evidence().only_order())
    }
}
