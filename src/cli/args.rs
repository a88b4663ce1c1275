//! Arguments that several commands share, and how values are read.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result};
use chrono::{DateTime, NaiveDateTime, TimeZone, Utc};
use chrono_tz::Tz;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use encoding_rs::Encoding;
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, Year};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::config::{NatsSettings, Secret, Settings};
use crate::cover::Method;
use crate::input::{DateOrder, DecimalMark, Hints, Notation, Unit, encoding_named, parse_date, parse_number};
use crate::jobs::KnownAt;

/// The flags that settle an ambiguous value are for files, so their advice does not help here.
fn without_advice(cause: String) -> String {
    cause.split_once("; settle it with").map_or(cause.clone(), |(cause, _)| cause.to_owned())
}

pub fn date(text: &str) -> Result<Date, String> {
    parse_date(text.trim(), &Notation::new(&Hints::default())).map_err(without_advice)
}

pub fn word<K: Keyword + Send + Sync>() -> impl TypedValueParser<Value = K> {
    PossibleValuesParser::new(
        K::SPELLINGS.iter().map(|word| PossibleValue::new(word[0]).aliases(word[1..].iter().copied())),
    )
    .try_map(|text| K::parse(&text))
}

/// In an amount, `100.000` is ambiguous; in a rate or factor, a point is a decimal point.
pub fn number(unit: Unit, range: RangeInclusive<Decimal>) -> impl Fn(&str) -> Result<Decimal, String> + Clone {
    move |text| {
        let hints = Hints::default();
        let notation = if unit == Unit::Euros { Notation::new(&hints) } else { Notation::new(&hints).for_json() };
        let number = parse_number(text.trim(), unit, &notation).map_err(without_advice)?;
        if range.contains(&number) {
            Ok(number)
        } else {
            Err(format!("must lie from {} to {}", range.start(), range.end()))
        }
    }
}

pub fn euros(most: Decimal) -> impl Fn(&str) -> Result<Decimal, String> + Clone {
    number(Unit::Euros, Decimal::ZERO..=most)
}

pub fn rate(most: Decimal) -> impl Fn(&str) -> Result<Decimal, String> + Clone {
    number(Unit::Rate, Decimal::ZERO..=most)
}

pub fn age() -> impl TypedValueParser<Value = Age> {
    clap::value_parser!(Age).range(0..=i64::from(limits::AGE))
}

pub fn year() -> impl TypedValueParser<Value = Year> {
    clap::value_parser!(Year).range(i64::from(*limits::YEARS.start())..=i64::from(*limits::YEARS.end()))
}

/// A log position or a moment, before the configured time zone is known.
#[derive(Clone, Copy)]
pub enum Known {
    Exactly(KnownAt),
    Local(NaiveDateTime),
}

impl Known {
    fn parse(text: &str) -> Result<Self, String> {
        let local = || {
            ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"]
                .iter()
                .find_map(|format| NaiveDateTime::parse_from_str(&text.replace(' ', "T"), format).ok())
        };
        let end_of_day = || date(text).ok().filter(|_| !text.contains(':'))?.and_hms_milli_opt(23, 59, 59, 999);
        match (text.parse(), DateTime::parse_from_rfc3339(text)) {
            (Ok(position), _) => Ok(Self::Exactly(KnownAt::Position(position))),
            (_, Ok(time)) => Ok(Self::Exactly(KnownAt::Time(time.to_utc()))),
            _ => local()
                .or_else(end_of_day)
                .map(Self::Local)
                .ok_or("is neither a log position nor a time such as 2026-01-15T18:00:00Z".to_owned()),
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
                Ok(KnownAt::Time(time.with_timezone(&Utc)))
            }
        }
    }
}

#[derive(Clone, Copy, Default, clap::Args)]
pub struct Reckoning {
    /// Of § 18 KVAV [default: the configured one, or mean]
    #[arg(long, value_parser = word::<Method>())]
    pub method: Option<Method>,
    /// Use only the events that had arrived by this log position or time; a date means its end
    #[arg(long, value_name = "POSITION|TIME", value_parser = Known::parse)]
    pub known_at: Option<Known>,
}

#[derive(clap::Args)]
pub struct Out {
    /// Also write the result to a .json, .csv, .xlsx or .html file; may be repeated
    #[arg(long = "out", global = true, value_name = "FILE", value_parser = result_file)]
    pub files: Vec<PathBuf>,
}

fn result_file(text: &str) -> Result<PathBuf, &'static str> {
    let known = matches!(&*crate::system::files::extension(text.as_ref()), "json" | "csv" | "xlsx" | "html" | "htm");
    if known { Ok(text.into()) } else { Err("must end in .json, .csv, .xlsx or .html") }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Settling an ambiguous file")]
pub struct Reading {
    /// Such as utf-8, windows-1252 or iso-8859-15
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
    /// The decimal mark, which settles 1.234
    #[arg(long, value_name = "MARK", value_parser = word::<DecimalMark>())]
    decimal: Option<DecimalMark>,
    /// Settles 01/02/2025
    #[arg(long, value_name = "ORDER", value_parser = word::<DateOrder>())]
    date_order: Option<DateOrder>,
    /// The first of the hundred years in which two-digit years lie
    #[arg(long, value_name = "YEAR", value_parser = year())]
    century_start: Option<Year>,
    /// The zone in which a timestamp's day is taken, such as Europe/Berlin
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<Tz>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl Reading {
    pub fn hints(&self) -> Hints {
        let Self { encoding, decimal, date_order, century_start, time_zone, .. } = *self;
        Hints { encoding, decimal, date_order, century_start, time_zone, sheet: self.sheet.clone(), from_keys: false }
    }
}

#[derive(clap::Args)]
pub struct NatsUrl {
    /// The server; several are separated by commas [default: the configured one, or nats://127.0.0.1:4222]
    #[arg(long, value_name = "URL", env = "BESTAND_NATS_URL", hide_env_values = true)]
    nats: Option<String>,
}

impl NatsUrl {
    pub fn over(&self, settings: &Settings) -> NatsSettings {
        NatsSettings {
            url: self.nats.as_deref().map_or(settings.nats.url.clone(), Secret::new),
            ..settings.nats.clone()
        }
    }
}
