//! Dates as people write them: `31.12.2025`, `2025-12-31`, `20251231`, and timestamps.

use chrono::Datelike;
use chrono_tz::Europe::Berlin;

use super::notation::DateClue;
use super::number::all_digits;
use super::timestamp::day_of_timestamp;
use super::{DateOrder, Hints, Notation, host_date};
use crate::base::calendar::{Date, Year};
use crate::base::keyword::fold;
use crate::base::limits;

const ISO_ADVICE: &str = "write it like 2025-12-31";

const MONTHS: [&[&str]; 12] = [
    &["januar", "january", "jaenner"],
    &["februar", "february"],
    &["maerz", "march", "mrz"],
    &["april"],
    &["mai", "may"],
    &["juni", "june"],
    &["juli", "july"],
    &["august"],
    &["september"],
    &["oktober", "october"],
    &["november"],
    &["dezember", "december"],
];

pub fn bounded(date: Date) -> Result<Date, String> {
    if limits::YEARS.contains(&date.year()) {
        return Ok(date);
    }
    Err(format!("{date} lies outside the limit of the years {} to {}", limits::YEARS.start(), limits::YEARS.end()))
}

fn digits(text: &str) -> Option<u32> {
    if all_digits(text) { text.parse().ok() } else { None }
}

/// The month of which the text gives three letters or more.
fn month_named(text: &str) -> Option<u32> {
    let start = fold(text);
    if start.len() < 3 {
        return None;
    }
    let place = MONTHS.iter().position(|names| names.iter().any(|name| name.starts_with(&start)))?;
    Some(place as u32 + 1)
}

/// A date's three parts in the order in which they are written, and the time that follows them.
struct Written<'a> {
    /// All of it, for messages.
    text: &'a str,
    first: &'a str,
    second: &'a str,
    third: &'a str,
    /// Dots mean that the day comes before the month.
    has_dots: bool,
    /// Nothing stands between the parts.
    is_glued: bool,
    /// Empty if there is none.
    time: &'a str,
}

/// The parts by their meaning. A month or day that cannot be read is `None`.
struct Parts<'a> {
    year: &'a str,
    month: Option<u32>,
    day: Option<u32>,
}

impl<'a> Written<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let mut date = text;
        let mut time = "";
        if let Some(colon) = text.find(':')
            && let Some(gap) = text[..colon].rfind(['T', 't', ' '])
        {
            date = text[..gap].trim_end_matches([' ', ',']);
            time = &text[gap + 1..];
        }
        if date.len() == 8 && all_digits(date) {
            return Some(Self {
                text,
                first: &date[..4],
                second: &date[4..6],
                third: &date[6..],
                has_dots: false,
                is_glued: true,
                time,
            });
        }
        let mut parts = date.split(['-', '.', '/', ' ', ',']).filter(|part| !part.is_empty());
        let first = parts.next()?;
        let second = parts.next()?;
        let third = parts.next()?;
        if parts.next().is_some() {
            return None;
        }
        Some(Self { text, first, second, third, has_dots: date.contains('.'), is_glued: false, time })
    }

    /// `17051985`, whose first zero a spreadsheet may have dropped. No date reads both so and as `19850517`.
    fn with_year_last(text: &'a str) -> Option<Self> {
        if !matches!(text.len(), 7 | 8) || !all_digits(text) {
            return None;
        }
        let (rest, third) = text.split_at(text.len() - 4);
        let (first, second) = rest.split_at(rest.len() - 2);
        let is_year = limits::YEARS.contains(&(digits(third)? as Year));
        is_year.then_some(Self { text, first, second, third, has_dots: false, is_glued: true, time: "" })
    }

    fn date(&self, notation: &Notation<'_>) -> Result<Date, String> {
        let text = self.text;
        let parts = self.parts(notation)?;
        let month = parts.month.ok_or_else(|| unreadable(text))?;
        let day = parts.day.ok_or_else(|| unreadable(text))?;
        let year = full_year(text, parts.year, notation.hints)?;
        let date = Date::from_ymd_opt(year, month, day);
        let date = bounded(date.ok_or_else(|| format!("{text:?} is not a day of the calendar"))?)?;
        if self.time.is_empty() { Ok(date) } else { bounded(day_of_timestamp(text, date, self.time, notation.hints)?) }
    }

    fn shown_order(&self) -> Option<DateOrder> {
        if self.first.len() > 2 || self.has_dots {
            return None;
        }
        let first_is_day = digits(self.first)? > 12;
        let second_is_day = digits(self.second)? > 12;
        match (first_is_day, second_is_day) {
            (true, false) => Some(DateOrder::DayFirst),
            (false, true) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    fn order(&self, notation: &Notation<'_>) -> Result<DateOrder, String> {
        let order = notation.hints.date_order.or_else(|| self.shown_order()).or_else(|| notation.date_order());
        order.ok_or_else(|| {
            let advice = notation.hints.advice("settle it with --date-order dmy or --date-order mdy", ISO_ADVICE);
            format!(
                "{:?} is ambiguous: day or month may come first, and nothing else here tells which; {advice}",
                self.text
            )
        })
    }

    fn parts(&self, notation: &Notation<'_>) -> Result<Parts<'a>, String> {
        let Self { first, second, third, .. } = *self;
        Ok(match (digits(first), digits(second)) {
            (Some(_), month) if first.len() == 4 => Parts { year: first, month, day: digits(third) },
            (day, None) => Parts { year: third, month: month_named(second), day },
            (None, day) => Parts { year: third, month: month_named(first), day },
            (day, month) if self.has_dots || day == month => Parts { year: third, month, day },
            (left, right) => match self.order(notation)? {
                DateOrder::DayFirst => Parts { year: third, month: right, day: left },
                DateOrder::MonthFirst => Parts { year: third, month: left, day: right },
            },
        })
    }
}

/// What the text shows of how its file writes dates.
pub fn clue_in(text: &str) -> Option<DateClue> {
    if let Some(written) = Written::with_year_last(text) {
        return written.shown_order().map(DateClue::Order);
    }
    let host_date = host_date::rewritten(text);
    let written = Written::of(host_date.as_deref().unwrap_or(text))?;
    if written.is_glued {
        return written.date(&Notation::new(&Hints::default())).is_ok().then_some(DateClue::YearFirst);
    }
    // A placeholder such as `12/31/9999` need not come from the program that wrote the dates.
    let is_placeholder = written.third.len() == 4 && !limits::YEARS.contains(&(digits(written.third)? as Year));
    written.shown_order().filter(|_| !is_placeholder).map(DateClue::Order)
}

/// Whether the text is a date in some notation.
pub fn is_date_text(text: &str) -> bool {
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().any(|order| {
        let hints =
            Hints { date_order: Some(order), century_start: Some(1950), time_zone: Some(Berlin), ..Hints::default() };
        parse_date(text, &Notation::new(&hints)).is_ok()
    })
}

pub fn parse_date(text: &str, notation: &Notation<'_>) -> Result<Date, String> {
    let usual = Written::of(text).ok_or_else(|| unreadable(text)).and_then(|written| written.date(notation));
    usual.or_else(|cause| {
        if let Some(written) = Written::with_year_last(text) {
            return if notation.may_glue_year_last() { written.date(notation) } else { Err(cause) };
        }
        let host_date = host_date::rewritten(text);
        let written = host_date.as_deref().and_then(Written::of).ok_or(cause)?;
        Written { text, ..written }.date(notation)
    })
}

fn unreadable(text: &str) -> String {
    if text.len() == 5 && all_digits(text) {
        format!("{text:?} looks like a spreadsheet's day number; format the column as dates")
    } else {
        format!("{text:?} is not a date such as 2025-12-31, 31.12.2025 or 20251231")
    }
}

fn full_year(text: &str, year: &str, hints: &Hints) -> Result<Year, String> {
    let number = digits(year).ok_or_else(|| unreadable(text))? as Year;
    match (year.len(), hints.century_start) {
        (4, _) => Ok(number),
        (2, Some(start)) => Ok(start + (number - start).rem_euclid(100)),
        (2, None) => {
            let with_hint = "settle it with --century-start, as in --century-start 1930 for the years 1930 to 2029";
            Err(format!("{text:?} is ambiguous: its year has two digits; {}", hints.advice(with_hint, ISO_ADVICE)))
        }
        _ => Err(unreadable(text)),
    }
}
