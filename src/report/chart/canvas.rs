//! What all charts share: their width, their colours, and how they write numbers.

use maud::Markup;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

pub const WIDTH: f64 = 900.0;
pub const BLUE: &str = "#24608f";
pub const ORANGE: &str = "#e69f00";
/// Told apart with the common kinds of colour blindness too.
pub const COLOURS: [&str; 4] = [BLUE, ORANGE, "#56b4e9", "#7a5195"];

/// The inside of an `svg` element.
pub struct Drawing {
    pub height: f64,
    pub marks: Markup,
}

/// Every decimal lies within the range of a float, so the default is never taken.
pub fn float(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}

/// A position or length, to a tenth of a pixel.
pub fn px(value: f64) -> String {
    format!("{value:.1}")
}

/// `-1250000` as `−1.25 m`.
pub fn short(value: f64) -> String {
    match value.abs() {
        1e9.. => few_digits(value / 1e9) + " bn",
        1e6.. => few_digits(value / 1e6) + " m",
        1e3.. => few_digits(value / 1e3) + " k",
        _ => few_digits(value),
    }
}

fn few_digits(value: f64) -> String {
    let places = if value.abs() >= 100.0 { 1 } else { 2 };
    let text = format!("{value:.places$}");
    text.trim_end_matches('0').trim_end_matches('.').replace('-', "−")
}
