//! Dates as people write them: `31.12.2025`, `2025-12-31`, `20251231`, and timestamps.

use chrono::{DateTime, Datelike, NaiveTime};
use chrono_tz::Europe::Berlin;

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

pub fn bounded(date: Date) -> Result<Date, String> {
    if limits::YEARS.contains(&date.year()) {
        return Ok(date);
    }
    Err(format!("{date} lies outside the limit of the years {} to {}", limits::YEARS.start(), limits::YEARS.end()))
}

fn digits(text: &str) -> Option<u32> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn month_named(text: &str) -> Option<u32> {
    let name = fold(text);
    let place = MONTHS.iter().position(|names| name.len() >= 3 && names.iter().any(|full| full.starts_with(&name)))?;
    Some(place as u32 + 1)
}

/// The date's own characters, and what follows them.
fn split_time(text: &str) -> (&str, &str) {
    let start = text.find(':').and_then(|colon| text[..colon].rfind(['T', 't', ' ']));
    start.map_or((text, ""), |start| (text[..start].trim_end_matches([' ', ',']), &text[start + 1..]))
}

fn three_parts(day: &str) -> Option<[&str; 3]> {
    if day.len() == 8 && digits(day).is_some() {
        return Some([&day[..4], &day[4..6], &day[6..]]);
    }
    let mut parts = day.split(['-', '.', '/', ' ', ',']).filter(|part| !part.is_empty());
    let three = [parts.next()?, parts.next()?, parts.next()?];
    parts.next().is_none().then_some(three)
}

/// The order of day and month, if a date with slashes or hyphens can be read in one alone.
pub fn order_shown_by(text: &str) -> Option<DateOrder> {
    let day = split_time(text).0;
    let [first, second, _] = three_parts(day).filter(|parts| parts[0].len() <= 2 && !day.contains('.'))?;
    match (digits(first)? > 12, digits(second)? > 12) {
        (true, false) => Some(DateOrder::DayFirst),
        (false, true) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

pub fn parse_date(text: &str, notation: &Notation<'_>) -> Result<Date, String> {
    let unreadable = || match digits(text) {
        Some(_) if text.len() == 5 => {
            format!("{text:?} looks like a spreadsheet's day number; format the column as dates")
        }
        _ => format!("{text:?} is not a date such as 2025-12-31, 31.12.2025 or 20251231"),
    };
    let (day_text, time) = split_time(text);
    let [first, second, third] = three_parts(day_text).ok_or_else(unreadable)?;
    let (year, month, day) = match (digits(first), digits(second)) {
        (Some(_), month) if first.len() == 4 => (first, month, digits(third)),
        (day, None) => (third, month_named(second), day),
        (None, day) => (third, month_named(first), day),
        (day, month) if day_text.contains('.') || day == month => (third, month, day),
        (left, right) => {
            match notation.hints.date_order.or_else(|| order_shown_by(text)).or_else(|| notation.date_order()) {
                Some(DateOrder::DayFirst) => (third, right, left),
                Some(DateOrder::MonthFirst) => (third, left, right),
                None => {
                    return Err(format!(
                        "{text:?} is ambiguous: day or month may come first, and nothing else here tells which; \
                     settle it with --date-order dmy or --date-order mdy"
                    ));
                }
            }
        }
    };
    let (Some(number), Some(month), Some(day)) = (digits(year), month, day) else { return Err(unreadable()) };
    let year = match (year.len(), notation.hints.century_start) {
        (4, _) => number as Year,
        (2, Some(start)) => start + (number as Year - start).rem_euclid(100),
        (2, None) => {
            return Err(format!(
                "{text:?} is ambiguous: its year has two digits; settle it with --century-start, \
                 as in --century-start 1930 for the years 1930 to 2029"
            ));
        }
        _ => return Err(unreadable()),
    };
    let date = Date::from_ymd_opt(year, month, day).ok_or_else(|| format!("{text:?} is not a day of the calendar"))?;
    if time.is_empty() { bounded(date) } else { day_of_timestamp(text, bounded(date)?, time, notation) }
}

/// The day as written, unless the timestamp's offset puts it on another day in Germany.
fn day_of_timestamp(text: &str, date: Date, time: &str, notation: &Notation<'_>) -> Result<Date, String> {
    let time = time.replace(' ', "").replace(',', ".").replace("UTC", "Z");
    let (clock, offset) = time.split_at(time.find(['Z', 'z', '+', '-']).unwrap_or(time.len()));
    let unreadable = || format!("{text:?} has a time that cannot be read");
    let formats = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S%p", "%I:%M%p"];
    let clock =
        formats.iter().find_map(|format| NaiveTime::parse_from_str(clock, format).ok()).ok_or_else(unreadable)?;
    if offset.is_empty() {
        return Ok(date);
    }
    let instant = DateTime::parse_from_str(&format!("{date}T{clock}{offset}"), "%Y-%m-%dT%H:%M:%S%.f%#z")
        .map_err(|_| unreadable())?;
    let local = instant.with_timezone(&notation.hints.time_zone.unwrap_or(Berlin)).date_naive();
    if local == date || notation.hints.time_zone.is_some() {
        return bounded(local);
    }
    Err(format!(
        "{text:?} is ambiguous: in Germany it is {local}; settle it with --time-zone Europe/Berlin or --time-zone UTC"
    ))
}
