//! Arguments that several commands share.

use std::path::PathBuf;

use chrono_tz::Tz;
use encoding_rs::Encoding;

use super::known::Known;
use super::parse;
use crate::base::calendar::Year;
use crate::config::{NatsSettings, Secret, Settings};
use crate::cover::Method;
use crate::input::{DateOrder, DecimalMark, GivenBy, Hints, encoding_named};

#[derive(Clone, Copy, Default, clap::Args)]
pub struct Reckoning {
    /// Of § 18 KVAV [default: the configured one, or mean]
    #[arg(long, value_parser = parse::word::<Method>())]
    pub method: Option<Method>,
    /// Use only the events that had arrived by this log position or time; a date means its end
    #[arg(long, value_name = "POSITION|TIME", value_parser = Known::parse)]
    pub known_at: Option<Known>,
}

#[derive(clap::Args)]
pub struct Out {
    /// Also write the result to a .json, .csv, .xlsx or .html file; may be repeated
    #[arg(long = "out", global = true, value_name = "FILE", value_parser = parse::result_file)]
    pub files: Vec<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Settling an ambiguous file")]
pub struct Reading {
    /// Such as utf-8, windows-1252 or iso-8859-15
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
    /// The decimal mark, which settles 1.234
    #[arg(long, value_name = "MARK", value_parser = parse::word::<DecimalMark>())]
    decimal: Option<DecimalMark>,
    /// Settles 01/02/2025
    #[arg(long, value_name = "ORDER", value_parser = parse::word::<DateOrder>())]
    date_order: Option<DateOrder>,
    /// The first of the hundred years in which two-digit years lie
    #[arg(long, value_name = "YEAR", value_parser = parse::year())]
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
        Hints {
            encoding: self.encoding,
            decimal: self.decimal,
            date_order: self.date_order,
            century_start: self.century_start,
            time_zone: self.time_zone,
            sheet: self.sheet.clone(),
            map: None,
            ids_as_written: false,
            given_by: GivenBy::Flags,
        }
    }
}

#[derive(clap::Args)]
pub struct NatsUrl {
    /// The server; several are separated by commas [default: the configured one, or nats://127.0.0.1:4222]
    #[arg(long, value_name = "URL", env = "BESTAND_NATS_URL", hide_env_values = true)]
    nats: Option<String>,
}

impl NatsUrl {
    /// The configured settings, with this server if one was named.
    pub fn over(&self, settings: &Settings) -> NatsSettings {
        let mut nats = settings.nats.clone();
        if let Some(url) = &self.nats {
            nats.url = Secret::new(url);
        }
        nats
    }
}
