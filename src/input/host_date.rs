//! Dates as databases and statistics programs print them, rewritten in the usual way.

use super::number::all_digits;
use crate::base::keyword::fold;

const WEEKDAYS: [&str; 14] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
    "montag",
    "dienstag",
    "mittwoch",
    "donnerstag",
    "freitag",
    "samstag",
    "sonntag",
];

/// `None` if the text has none of the known forms.
pub fn rewritten(text: &str) -> Option<String> {
    let forms = [with_dotted_time, with_glued_month, with_glued_time, after_weekday, with_bare_offset];
    forms.iter().find_map(|form| form(text))
}

/// DB2's `2020-03-01-00.00.00.000000`, and Oracle's `01-MAR-20 12.00.00 AM`.
fn with_dotted_time(text: &str) -> Option<String> {
    const SHORTEST_DATE: usize = 8;
    let starts_time = |bytes: &[u8]| matches!(bytes, [b'-' | b' ', _, _, b'.', _, _, b'.', _, _]);
    let gap = SHORTEST_DATE + text.as_bytes().get(SHORTEST_DATE..)?.windows(9).position(starts_time)?;
    Some(format!("{} {}", &text[..gap], text[gap + 1..].replacen('.', ":", 2)))
}

/// SAS's `01MAR2020` and `01MAR2020:00:00:00`.
fn with_glued_month(text: &str) -> Option<String> {
    let (date, time) = text.split_once([':', ' ']).unwrap_or((text, ""));
    let (day, rest) = date.split_at(date.find(char::is_alphabetic)?);
    let (month, year) = rest.split_at(rest.find(|letter: char| letter.is_ascii_digit())?);
    let is_glued = matches!(day.len(), 1 | 2) && all_digits(day) && all_digits(year);
    is_glued.then(|| format!("{day} {month} {year} {time}"))
}

/// `20200301143000` and `20200301T143000Z`.
fn with_glued_time(text: &str) -> Option<String> {
    let (date, rest) = text.split_at_checked(8)?;
    let (clock, after) = rest.trim_start_matches(['T', ' ', '_']).split_at_checked(6)?;
    if !all_digits(date) || !all_digits(clock) {
        return None;
    }
    let point = if after.starts_with(|letter: char| letter.is_ascii_digit()) { "." } else { "" };
    Some(format!("{date} {}:{}:{}{point}{after}", &clock[..2], &clock[2..4], &clock[4..]))
}

/// `Sonntag, 1. März 2020`, and Java's `Sun Mar 01 00:00:00 CET 2020`.
fn after_weekday(text: &str) -> Option<String> {
    let (first, rest) = text.split_once(' ')?;
    let start = fold(first);
    if start.len() < 2 || !WEEKDAYS.iter().any(|weekday| weekday.starts_with(&start)) {
        return None;
    }
    match &rest.split_whitespace().collect::<Vec<_>>()[..] {
        [month, day, time @ .., year] if time.first().is_some_and(|clock| clock.contains(':')) => {
            Some(format!("{day} {month} {year} {}", time.join(" ")))
        }
        _ => Some(rest.to_owned()),
    }
}

/// XML's `2020-03-01+01:00`, which is a day and no moment.
fn with_bare_offset(text: &str) -> Option<String> {
    let (date, offset) = text.split_at_checked(10)?;
    matches!(offset.as_bytes(), [b'Z'] | [b'+', _, _, b':', _, _]).then(|| date.to_owned())
}
