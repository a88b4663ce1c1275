//! What all charts share: their width, their colours, and how they write numbers.

use maud::Markup;
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use crate::base::language::Language;
use crate::cover::Component;

pub const WIDTH: f64 = 900.0;
pub const GAP: f64 = 12.0;
/// Generous guesses, for bold type.
const LETTER_WIDTH: f64 = 7.6;
const CAPITAL_WIDTH: f64 = 10.0;
/// What the texts on one side of a chart may take.
const WIDEST_TEXT: f64 = WIDTH * 0.42;

pub const SLATE: &str = "#46586a";
pub const GREEN: &str = "#2a8c6e";
pub const RED: &str = "#c8552d";
/// For series that are no component. These, and those of the components, are told apart with colour blindness too.
pub const COLOURS: [&str; 4] = [SLATE, RED, GREEN, "#cc79a7"];

/// Nothing else has these colours.
pub fn colour_of(component: Component) -> &'static str {
    match component {
        Component::Tariff => "#24608f",
        Component::Surcharge => "#e69f00",
        Component::Credit => "#56b4e9",
        Component::Deterioration => "#7a5195",
    }
}

pub fn width_of(text: &str) -> f64 {
    text.chars().map(|letter| if letter.is_uppercase() || letter == '%' { CAPITAL_WIDTH } else { LETTER_WIDTH }).sum()
}

/// For a column of texts beside the marks.
pub fn room_for(texts: impl Iterator<Item = String>) -> f64 {
    texts.map(|text| width_of(&text)).fold(0.0, f64::max).min(WIDEST_TEXT) + GAP
}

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

/// `-1250000` as `−1.25 m` or `−1,25 Mio.`.
pub fn short(value: f64, language: Language) -> String {
    let [thousand, million, billion] = match language {
        Language::English => [" k", " m", " bn"],
        Language::German => [" Tsd.", " Mio.", " Mrd."],
    };
    let in_units_of = |unit: f64| language.number(&few_digits(value / unit));
    match value.abs() {
        1e9.. => in_units_of(1e9) + billion,
        1e6.. => in_units_of(1e6) + million,
        1e3.. => in_units_of(1e3) + thousand,
        _ => in_units_of(1.0),
    }
}

fn few_digits(value: f64) -> String {
    let places = if value.abs() >= 100.0 { 1 } else { 2 };
    let text = format!("{value:.places$}");
    text.trim_end_matches('0').trim_end_matches('.').replace('-', "−")
}
