//! How the values of arguments are read.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Year};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::input::Unit;
pub use crate::input::argument::{date, euros, number};
use crate::system::files;

pub fn word<K: Keyword + Send + Sync>() -> impl TypedValueParser<Value = K> {
    let words = K::SPELLINGS.iter().filter_map(|spellings| spellings.split_first());
    let values = words.map(|(name, aliases)| PossibleValue::new(name).aliases(aliases));
    PossibleValuesParser::new(values).try_map(|text| K::parse(&text))
}

pub fn rate(most: Decimal) -> impl Fn(&str) -> Result<Decimal, String> + Clone {
    number(Unit::Rate, Decimal::ZERO..=most)
}

pub fn factor() -> impl Fn(&str) -> Result<Decimal, String> + Clone {
    rate(Decimal::TEN)
}

pub fn age() -> impl TypedValueParser<Value = Age> {
    clap::value_parser!(Age).range(0..=i64::from(limits::AGE))
}

pub fn year() -> impl TypedValueParser<Value = Year> {
    let first = i64::from(*limits::YEARS.start());
    let last = i64::from(*limits::YEARS.end());
    clap::value_parser!(Year).range(first..=last)
}

pub fn result_file(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    match files::extension(&path).as_str() {
        "json" | "csv" | "xlsx" | "html" | "htm" => Ok(path),
        _ => Err("must end in .json, .csv, .xlsx or .html"),
    }
}
