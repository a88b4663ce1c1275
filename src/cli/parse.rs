//! How the values of arguments are read.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, Year};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::input::{Hints, Notation, Unit, parse_date, parse_number};
use crate::system::files;

/// The flags that settle an ambiguous value are for files, so their advice does not help here.
fn without_advice(message: String) -> String {
    match message.split_once("; settle it with") {
        Some((cause, _advice)) => cause.to_owned(),
        None => message,
    }
}

pub fn date(text: &str) -> Result<Date, String> {
    parse_date(text.trim(), &Notation::new(&Hints::default())).map_err(without_advice)
}

pub fn word<K: Keyword + Send + Sync>() -> impl TypedValueParser<Value = K> {
    let words = K::SPELLINGS.iter().filter_map(|spellings| spellings.split_first());
    let values = words.map(|(name, aliases)| PossibleValue::new(name).aliases(aliases));
    PossibleValuesParser::new(values).try_map(|text| K::parse(&text))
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
