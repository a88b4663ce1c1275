//! Dates as people write them: `31.12.2025`, `2025-12-31`, `20251231`, and timestamps.

use chrono::{DateTime, Datelike, NaiveTime};
use chrono_tz::Europe::Berlin;

use super::number::all_digits;
use super::{DateOrder, Notation};
use crate::base::calendar::{Date, Year};
use crate::base::keyword::fold;
use crate::base::limits;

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
const CLOCK_FORMATS: [&str; 4] = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S%p", "%I:%M%p"];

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
        Some(Self { text, first, second, third, has_dots: date.contains('.'), time })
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
            format!(
                "{:?} is ambiguous: day or month may come first, and nothing else here tells which; \
                 settle it with --date-order dmy or --date-order mdy",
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

/// The order of day and month, if a date with slashes or hyphens can be read in one alone.
pub fn order_shown_by(text: &str) -> Option<DateOrder> {
    Written::of(text)?.shown_order()
}

pub fn parse_date(text: &str, notation: &Notation<'_>) -> Result<Date, String> {
    let written = Written::of(text).ok_or_else(|| unreadable(text))?;
    let parts = written.parts(notation)?;
    let month = parts.month.ok_or_else(|| unreadable(text))?;
    let day = parts.day.ok_or_else(|| unreadable(text))?;
    let year = full_year(text, parts.year, notation.hints.century_start)?;
    let date = Date::from_ymd_opt(year, month, day).ok_or_else(|| format!("{text:?} is not a day of the calendar"))?;
    let date = bounded(date)?;
    if written.time.is_empty() { Ok(date) } else { day_of_timestamp(text, date, written.time, notation) }
}

fn unreadable(text: &str) -> String {
    if text.len() == 5 && all_digits(text) {
        format!("{text:?} looks like a spreadsheet's day number; format the column as dates")
    } else {
        format!("{text:?} is not a date such as 2025-12-31, 31.12.2025 or 20251231")
    }
}

fn full_year(text: &str, year: &str, century_start: Option<Year>) -> Result<Year, String> {
    let number = digits(year).ok_or_else(|| unreadable(text))? as Year;
    match (year.len(), century_start) {
        (4, _) => Ok(number),
        (2, Some(start)) => Ok(start + (number - start).rem_euclid(100)),
        (2, None) => Err(format!(
            "{text:?} is ambiguous: its year has two digits; settle it with --century-start, \
             as in --century-start 1930 for the years 1930 to 2029"
        )),
        _ => Err(unreadable(text)),
    }
}

fn clock_time(text: &str) -> Option<NaiveTime> {
    CLOCK_FORMATS.iter().find_map(|format| NaiveTime::parse_from_str(text, format).ok())
}

/// The day as written, unless the timestamp's offset puts it on another day in Germany.
fn day_of_timestamp(text: &str, date: Date, time: &str, notation: &Notation<'_>) -> Result<Date, String> {
    let unreadable = || format!("{text:?} has a time that cannot be read");
    let time = time.replace(' ', "").replace(',', ".").replace("UTC", "Z");
    let offset_start = time.find(['Z', 'z', '+', '-']).unwrap_or(time.len());
    let (clock, offset) = time.split_at(offset_start);
    let clock = clock_time(clock).ok_or_else(unreadable)?;
    if offset.is_empty() {
        return Ok(date);
    }
    let timestamp = format!("{date}T{clock}{offset}");
    let instant = DateTime::parse_from_str(&timestamp, "%Y-%m-%dT%H:%M:%S%.f%#z").map_err(|_| unreadable())?;
    let zone = notation.hints.time_zone.unwrap_or(Berlin);
    let local = instant.with_timezone(&zone).date_naive();
    if local == date || notation.hints.time_zone.is_some() {
        return bounded(local);
    }
    Err(format!(
        "{text:?} is ambiguous: in Germany it is {local}; settle it with --time-zone Europe/Berlin or --time-zone UTC"
    ))
}
