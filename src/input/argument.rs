//! A date or number that somebody has typed: an argument of a command, or a field of a form.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::date::parse_date;
use super::hints::Hints;
use super::measure::Unit;
use super::notation::Notation;
use super::number::parse_number;
use crate::base::calendar::Date;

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
