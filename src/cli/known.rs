//! The value of `--known-at`.

use anyhow::{Context, Result};
use chrono::{DateTime, NaiveDateTime, TimeZone};
use chrono_tz::Tz;

use super::parse;
use crate::jobs::KnownAt;

const LOCAL_FORMATS: [&str; 2] = ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"];

/// A log position or a moment, before the configured time zone is known.
#[derive(Clone, Copy)]
pub enum Known {
    Exactly(KnownAt),
    Local(NaiveDateTime),
}

impl Known {
    /// Takes the first form that the text fits.
    pub fn parse(text: &str) -> Result<Self, String> {
        if let Ok(position) = text.parse() {
            return Ok(Self::Exactly(KnownAt::Position(position)));
        }
        if let Ok(time) = DateTime::parse_from_rfc3339(text) {
            return Ok(Self::Exactly(KnownAt::Time(time.to_utc())));
        }
        match local_time(text).or_else(|| end_of_day(text)) {
            Some(time) => Ok(Self::Local(time)),
            None => Err("is neither a log position nor a time such as 2026-01-15T18:00:00Z".to_owned()),
        }
    }

    pub fn in_zone(self, zone: Tz) -> Result<KnownAt> {
        match self {
            Self::Exactly(known) => Ok(known),
            Self::Local(time) => {
                let time = zone
                    .from_local_datetime(&time)
                    .single()
                    .with_context(|| format!("the clocks changed at {time} in {zone}; add the offset, as in +01:00"))?;
                Ok(KnownAt::Time(time.to_utc()))
            }
        }
    }
}

fn local_time(text: &str) -> Option<NaiveDateTime> {
    let text = text.replace(' ', "T");
    LOCAL_FORMATS.iter().find_map(|format| NaiveDateTime::parse_from_str(&text, format).ok())
}

/// Absent unless the text is a date without a time.
fn end_of_day(text: &str) -> Option<NaiveDateTime> {
    if text.contains(':') {
        return None;
    }
    parse::date(text).ok()?.and_hms_milli_opt(23, 59, 59, 999)
}
