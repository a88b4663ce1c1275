//! The day on which a timestamp falls.

use chrono::{DateTime, NaiveTime};
use chrono_tz::Europe::Berlin;

use super::Hints;
use crate::base::calendar::Date;

const CLOCK_FORMATS: [&str; 4] = ["%H:%M:%S%.f", "%H:%M", "%I:%M:%S%.f%p", "%I:%M%p"];
const GERMAN_ZONES: [(&str, &str); 4] = [("CET", "+01:00"), ("MEZ", "+01:00"), ("CEST", "+02:00"), ("MESZ", "+02:00")];

fn clock_time(text: &str) -> Option<NaiveTime> {
    CLOCK_FORMATS.iter().find_map(|format| NaiveTime::parse_from_str(text, format).ok())
}

/// The day as written, unless the offset in `time` puts it on another day in Germany. `text` is for messages.
pub fn day_of_timestamp(text: &str, date: Date, time: &str, hints: &Hints) -> Result<Date, String> {
    let unreadable = || format!("{text:?} has a time that cannot be read");
    let time = with_offset_in_digits(time, hints);
    let offset_start = time.find(['Z', 'z', '+', '-']).unwrap_or(time.len());
    let (clock, offset) = time.split_at(offset_start);
    let clock = clock_time(clock).ok_or_else(unreadable)?;
    if offset.is_empty() {
        return Ok(date);
    }
    let timestamp = format!("{date}T{clock}{offset}");
    let instant = DateTime::parse_from_str(&timestamp, "%Y-%m-%dT%H:%M:%S%.f%#z").map_err(|_| unreadable())?;
    let zone = hints.time_zone.unwrap_or(Berlin);
    let local = instant.with_timezone(&zone).date_naive();
    if local == date || hints.time_zone.is_some() {
        return Ok(local);
    }
    let advice = hints.advice("settle it with --time-zone Europe/Berlin or --time-zone UTC", "write the day alone");
    Err(format!("{text:?} is ambiguous: in Germany it is {local}; {advice}"))
}

/// A time in a German zone needs no offset, unless the day is wanted in another zone.
fn with_offset_in_digits(time: &str, hints: &Hints) -> String {
    let time = time.replace(' ', "").replace(',', ".");
    let time = ["[Europe/Berlin]", "Europe/Berlin", "Uhr"].iter().fold(time, |time, word| time.replace(word, ""));
    let stays_in_germany = hints.time_zone.is_none_or(|zone| zone == Berlin);
    for (zone, offset) in GERMAN_ZONES {
        if let Some(clock) = time.strip_suffix(zone) {
            let needs_offset = !stays_in_germany && !clock.contains('+');
            return if needs_offset { format!("{clock}{offset}") } else { clock.to_owned() };
        }
    }
    time.replace("UTC", "Z").replace("GMT", "Z").replace("Z+", "+").replace("Z-", "-")
}
