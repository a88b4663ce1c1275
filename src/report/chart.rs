//! Charts as inline SVG. Floats only place the marks; every figure shown is in a table too.

use maud::{Markup, html};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

const WIDTH: f64 = 900.0;
/// Told apart with the common kinds of colour blindness too.
const COLOURS: [&str; 4] = ["#24608f", "#e69f00", "#56b4e9", "#7a5195"];
const RISE: &str = "#2a8c6e";
const FALL: &str = "#c8552d";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marks {
    Lines,
    Stacked,
}

#[derive(Clone, Debug)]
pub enum Chart {
    /// One bar to a row. A total starts at zero, and any other bar where the one before it ended.
    Waterfall { title: String, bars: Vec<(String, Decimal, bool)> },
    Series {
        title: String,
        marks: Marks,
        axis: &'static str,
        steps: Vec<String>,
        series: Vec<(String, Vec<Option<Decimal>>)>,
    },
}

fn float(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}

fn short(value: f64) -> String {
    let (size, unit) = [(1e9, " bn"), (1e6, " m"), (1e3, " k")]
        .into_iter()
        .find(|(size, _)| value.abs() >= *size)
        .unwrap_or((1.0, ""));
    let scaled = value / size;
    let text = format!("{scaled:.*}", if scaled.abs() >= 100.0 { 1 } else { 2 });
    format!("{}{unit}", text.trim_end_matches('0').trim_end_matches('.').replace('-', "−"))
}

fn px(value: f64) -> String {
    format!("{value:.1}")
}

/// Maps values to a stretch of pixels, with round numbers as ticks.
struct Scale {
    ticks: Vec<f64>,
    low: f64,
    high: f64,
    pixels: (f64, f64),
}

impl Scale {
    /// `origin` is always on it.
    fn new(origin: f64, values: impl Iterator<Item = f64>, pixels: (f64, f64)) -> Self {
        let (low, high) = values.fold((origin, origin), |(low, high), value| (low.min(value), high.max(value)));
        let high = if high > low { high } else { low + 1.0 };
        let rough = ((high - low) / 7.0).max(0.01);
        let power = 10_f64.powi(rough.log10().floor() as i32);
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|factor| factor * power)
            .find(|step| *step >= rough)
            .unwrap_or(10.0 * power);
        let ticks =
            ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|tick| tick as f64 * step).collect();
        Self { ticks, low, high, pixels }
    }

    fn at(&self, value: f64) -> f64 {
        self.pixels.0 + (value.max(self.low) - self.low) / (self.high - self.low) * (self.pixels.1 - self.pixels.0)
    }
}

impl Chart {
    pub fn series<T, const N: usize>(
        title: impl Into<String>,
        marks: Marks,
        axis: &'static str,
        names: [&str; N],
        rows: impl IntoIterator<Item = (T, [Option<Decimal>; N])>,
    ) -> Self
    where
        T: ToString,
    {
        let (steps, values): (Vec<_>, Vec<_>) =
            rows.into_iter().map(|(step, values)| (step.to_string(), values)).unzip();
        let series = names
            .iter()
            .enumerate()
            .map(|(place, name)| ((*name).to_owned(), values.iter().map(|row| row[place]).collect()))
            .collect();
        Self::Series { title: title.into(), marks, axis, steps, series }
    }

    pub fn html(&self) -> Markup {
        let (title, (height, marks)) = match self {
            Self::Waterfall { title, bars } => (title, waterfall(bars)),
            Self::Series { title, marks, axis, steps, series } => (title, over_steps(*marks, axis, steps, series)),
        };
        html! { figure { figcaption { (title) } svg viewBox={ "0 0 " (WIDTH) " " (height) } role="img" aria-label=(title) { (marks) } } }
    }
}

fn waterfall(bars: &[(String, Decimal, bool)]) -> (f64, Markup) {
    const ROW: f64 = 23.0;
    let mut level = 0.0;
    let span = |(_, amount, is_total): &(String, Decimal, bool)| {
        let start = if *is_total { 0.0 } else { level };
        level = start + float(*amount);
        (start, level)
    };
    let spans: Vec<_> = bars.iter().map(span).collect();
    // Changes that are small beside the totals could not be seen on an axis from zero, so the totals' bars are cut.
    let levels = || spans.iter().map(|(_, end)| *end);
    let (lowest, highest) = (levels().fold(f64::MAX, f64::min), levels().fold(0.0, f64::max));
    let origin = if bars.first().is_some_and(|first| first.2) && lowest > highest / 2.0 {
        (lowest - (highest - lowest).max(highest / 100.0) / 4.0).max(0.0)
    } else {
        0.0
    };
    let (scale, bottom) = (Scale::new(origin, levels(), (170.0, WIDTH - 75.0)), ROW * bars.len() as f64 + 4.0);
    let marks = html! {
        @for &tick in &scale.ticks {
            line.zero[tick == 0.0] x1=(px(scale.at(tick))) x2=(px(scale.at(tick))) y1="0" y2=(bottom) {}
            text.axis x=(px(scale.at(tick))) y=(bottom + 15.0) text-anchor="middle" { (short(tick)) }
        }
        @for (row, ((name, amount, is_total), (start, end))) in bars.iter().zip(spans).enumerate() {
            @let (top, left, right) = (4.0 + ROW * row as f64, scale.at(start.min(end)), scale.at(start.max(end)));
            text x="160" y=(top + 13.0) text-anchor="end" font-weight=[is_total.then_some("600")] { (name) }
            rect x=(px(left)) y=(top) width=(px((right - left).max(1.0))) height="17" fill=(if *is_total { COLOURS[0] } else if end < start { FALL } else { RISE }) {}
            @if *is_total && origin > 0.0 { path d={ "M" (px(left + 22.0)) "," (top - 1.0) "l-7,19h5l7,-19z" } fill="#fff" {} }
            text x=(px(right + 6.0)) y=(top + 13.0) { @if !is_total && end > start { "+" } (short(float(*amount))) }
        }
    };
    (bottom + 22.0, marks)
}

fn over_steps(marks: Marks, axis: &str, steps: &[String], series: &[(String, Vec<Option<Decimal>>)]) -> (f64, Markup) {
    const LEFT: f64 = 62.0;
    const BOTTOM: f64 = 230.0;
    // Each series's marks as their step, start and end; positive and negative values stack apart.
    let mut levels = vec![[0.0; 2]; steps.len()];
    let mut span = |(step, value): (usize, &Option<Decimal>)| {
        let value = float((*value)?);
        let level = &mut levels[step][usize::from(value < 0.0)];
        let start = if marks == Marks::Stacked { std::mem::replace(level, *level + value) } else { 0.0 };
        Some((step as f64, start, start + value))
    };
    let spans: Vec<Vec<_>> =
        series.iter().map(|(_, values)| values.iter().enumerate().filter_map(&mut span).collect()).collect();
    let scale = Scale::new(0.0, spans.iter().flatten().map(|(.., end)| *end), (BOTTOM, 30.0));
    let pitch = (WIDTH - LEFT - 10.0) / steps.len().max(1) as f64;
    let (x, bar) = (|step: f64| LEFT + (step + 0.5) * pitch, (pitch * 0.8).min(70.0));
    let label_width = 14.0 + 7.0 * steps.iter().map(|step| step.chars().count()).max().unwrap_or(1) as f64;
    let markup = html! {
        @for &tick in &scale.ticks {
            line.zero[tick == 0.0] x1=(LEFT) x2=(WIDTH - 10.0) y1=(px(scale.at(tick))) y2=(px(scale.at(tick))) {}
            text.axis x=(LEFT - 6.0) y=(px(scale.at(tick) + 4.0)) text-anchor="end" { (short(tick)) }
        }
        @for (step, name) in steps.iter().enumerate().step_by((label_width / pitch).ceil().max(1.0) as usize) {
            text.axis x=(px(x(step as f64))) y=(BOTTOM + 16.0) text-anchor="middle" { (name) }
        }
        text.axis x=((LEFT + WIDTH) / 2.0) y=(BOTTOM + 34.0) text-anchor="middle" { (axis) }
        @for (place, ((name, _), spans)) in series.iter().zip(&spans).enumerate() {
            @let (colour, legend) = (COLOURS[place % COLOURS.len()], LEFT + place as f64 * (WIDTH - LEFT) / series.len().max(4) as f64);
            @if series.len() > 1 {
                rect x=(px(legend)) y="4" width="11" height="11" fill=(colour) {}
                text x=(px(legend + 16.0)) y="14" { (name) }
            }
            @if marks == Marks::Lines {
                @let points: Vec<_> = spans.iter().map(|(step, _, end)| format!("{},{}", px(x(*step)), px(scale.at(*end)))).collect();
                polyline points=(points.join(" ")) fill="none" stroke=(colour) stroke-width="2.2" stroke-dasharray=[(place == 2).then_some("6 4")] {}
                @if let [(step, _, end)] = spans[..] { circle cx=(px(x(step))) cy=(px(scale.at(end))) r="4" fill=(colour) {} }
            } @else {
                @for (step, start, end) in spans.iter().filter(|(_, start, end)| start != end) {
                    rect x=(px(x(*step) - bar / 2.0)) y=(px(scale.at(start.max(*end)))) width=(px(bar)) height=(px((scale.at(*start) - scale.at(*end)).abs())) fill=(colour) {}
                }
            }
        }
    };
    (BOTTOM + 40.0, markup)
}
