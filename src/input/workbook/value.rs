//! A workbook's value and its style, as a cell.

use calamine::Data;

use super::format::NumberFormat;
use crate::base::calendar::Date;
use crate::input::cell::{Cell, Formatted};

/// A spreadsheet keeps fifteen digits; further ones are the noise of binary fractions.
const DIGITS: usize = 15;
/// The numbers by which a spreadsheet counts the days up to 31 December 9999.
const SERIAL_DAYS: std::ops::Range<f64> = 1.0..2_958_466.0;

#[derive(Clone, Default)]
pub struct Style {
    pub format: NumberFormat,
    pub is_struck: bool,
}

pub fn convert(value: Data, format: &NumberFormat) -> Cell<'static> {
    match value {
        Data::Empty => Cell::Empty,
        Data::Int(number) => number_cell(number as f64, format),
        Data::Float(number) => number_cell(number, format),
        Data::String(text) | Data::DateTimeIso(text) => Cell::text(text),
        Data::Bool(flag) => Cell::Flag(flag),
        Data::DateTime(time) if time.is_datetime() && SERIAL_DAYS.contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            match Date::from_ymd_opt(year.into(), month.into(), day.into()) {
                Some(date) => Cell::Date(date),
                None => Cell::Unusable("not a day of the calendar".to_owned()),
            }
        }
        Data::DateTime(_) | Data::DurationIso(_) => Cell::Unusable("a time, not a date".to_owned()),
        Data::Error(error) => Cell::Unusable(format!("the spreadsheet error {error}")),
    }
}

fn number_cell(number: f64, format: &NumberFormat) -> Cell<'static> {
    if !number.is_finite() || number.abs() >= 1e15 {
        return Cell::Unusable(format!(
            "a number of more than {DIGITS} digits, which a spreadsheet rounds; store it as text"
        ));
    }
    let rounded = format!("{number:.*e}", DIGITS - 1);
    // A finite number, once printed, always parses.
    let digits = rounded.parse().unwrap_or(number).to_string();
    let Some(pattern) = format.pattern_for(number) else { return Cell::Number(digits.into()) };
    if let Some(currency) = pattern.other_currency {
        return Cell::Unusable(format!("shown in {currency}, but amounts are in euros"));
    }
    let label = pattern.label(&digits);
    if label.is_none() && pattern.measure.is_none() {
        return Cell::Number(digits.into());
    }
    Cell::Formatted(Box::new(Formatted { digits, label, measure: pattern.measure }))
}
