//! One bar to a row. A total starts at zero, and any other bar where the one before it ended.

use maud::{Markup, html};

use super::canvas::{Drawing, GAP, GREEN, RED, SLATE, WIDTH, float, px, room_for, short};
use super::scale::Scale;
use crate::base::language::Language;
use crate::base::money::Cents;

const TOP: f64 = 4.0;
const ROW_HEIGHT: f64 = 23.0;
/// The names stand to the left of the bars, and the amounts to their right.
const RIGHT: f64 = WIDTH - 95.0;

/// A total, or a change on the way to one.
#[derive(Clone, Debug)]
pub struct Bar {
    pub name: String,
    pub amount: Cents,
    pub is_total: bool,
}

/// A bar with its ends on the axis, in euros.
struct PlacedBar {
    name: String,
    amount: f64,
    is_total: bool,
    start: f64,
    end: f64,
}

impl PlacedBar {
    fn colour(&self) -> &'static str {
        if self.is_total {
            SLATE
        } else if self.end < self.start {
            RED
        } else {
            GREEN
        }
    }

    fn label(&self, language: Language) -> String {
        let sign = if !self.is_total && self.end > self.start { "+" } else { "" };
        format!("{sign}{}", short(self.amount, language))
    }
}

pub struct Waterfall {
    bars: Vec<PlacedBar>,
    /// Where the axis begins.
    origin: f64,
    left: f64,
    scale: Scale,
    language: Language,
}

impl Waterfall {
    pub fn new(rows: &[Bar], language: Language) -> Self {
        let mut bars = Vec::new();
        let mut level = 0.0;
        for row in rows {
            let amount = float(row.amount.euros());
            let start = if row.is_total { 0.0 } else { level };
            level = start + amount;
            let name = language.say(&row.name);
            bars.push(PlacedBar { name, amount, is_total: row.is_total, start, end: level });
        }
        let origin = origin(&bars);
        let left = room_for(bars.iter().map(|bar| bar.name.clone()));
        let scale = Scale::new(origin, bars.iter().map(|bar| bar.end), left, RIGHT);
        Self { bars, origin, left, scale, language }
    }

    pub fn draw(&self) -> Drawing {
        let bottom = top_of(self.bars.len());
        let marks = html! {
            @for tick in self.scale.ticks() { (self.tick(tick, bottom)) }
            @for (row, bar) in self.bars.iter().enumerate() { (self.bar(bar, top_of(row))) }
        };
        Drawing { height: bottom + 22.0, marks }
    }

    fn tick(&self, value: f64, bottom: f64) -> Markup {
        let x = px(self.scale.at(value));
        html! {
            line.zero[value == 0.0] x1=(x) x2=(x) y1="0" y2=(bottom) {}
            text.axis x=(x) y=(bottom + 15.0) text-anchor="middle" { (short(value, self.language)) }
        }
    }

    fn bar(&self, bar: &PlacedBar, top: f64) -> Markup {
        let left = self.scale.at(bar.start.min(bar.end));
        let right = self.scale.at(bar.start.max(bar.end));
        let width = (right - left).max(1.0);
        let baseline = top + 13.0;
        let weight = bar.is_total.then_some("600");
        let is_cut = bar.is_total && self.origin > 0.0;
        html! {
            text x=(px(self.left - GAP)) y=(baseline) text-anchor="end" font-weight=[weight] { (bar.name) }
            rect x=(px(left)) y=(top) width=(px(width)) height="17" fill=(bar.colour()) {}
            @if is_cut {
                path d={ "M" (px(left + 22.0)) "," (top - 1.0) "l-7,19h5l7,-19z" } fill="#fff" {}
            }
            text x=(px(right + 6.0)) y=(baseline) { (bar.label(self.language)) }
        }
    }
}

fn top_of(row: usize) -> f64 {
    TOP + ROW_HEIGHT * row as f64
}

/// Changes that are small beside the totals could not be seen on an axis from zero, so the totals' bars are cut.
fn origin(bars: &[PlacedBar]) -> f64 {
    let lowest = bars.iter().map(|bar| bar.end).fold(f64::MAX, f64::min);
    let highest = bars.iter().map(|bar| bar.end).fold(0.0, f64::max);
    let starts_with_total = bars.first().is_some_and(|bar| bar.is_total);
    if starts_with_total && lowest > highest / 2.0 {
        let spread = (highest - lowest).max(highest / 100.0);
        (lowest - spread / 4.0).max(0.0)
    } else {
        0.0
    }
}
