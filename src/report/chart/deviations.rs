//! One bar to a row, to the left or right of zero, and within or beyond its limit.

use maud::{Markup, html};
use rust_decimal::Decimal;

use super::canvas::{Drawing, GAP, RED, SLATE, WIDTH, float, px, room_for};
use super::scale::Scale;
use crate::base::language::Language;
use crate::report::value::Value;

const TOP: f64 = 4.0;
const ROW_HEIGHT: f64 = 21.0;
const LIMIT: &str = "#1c2733";

#[derive(Clone, Debug)]
pub struct Deviation {
    pub name: Value,
    pub size: Decimal,
    /// The size in words.
    pub label: String,
    /// It is marked on both sides of zero.
    pub limit: Option<Decimal>,
    pub stands_out: bool,
}

impl Deviation {
    fn limits(&self) -> impl Iterator<Item = f64> {
        self.limit.into_iter().flat_map(|limit| [-float(limit), float(limit)])
    }
}

/// The names stand to the left of it, and the labels to its right.
struct Plot {
    left: f64,
    right: f64,
    scale: Scale,
    language: Language,
}

pub fn draw(bars: &[Deviation], language: Language) -> Drawing {
    let left = room_for(bars.iter().map(|bar| bar.name.shown(language)));
    let right = WIDTH - room_for(bars.iter().map(|bar| language.say(&bar.label)));
    let ends = bars.iter().flat_map(|bar| bar.limits().chain([float(bar.size)]));
    let plot = Plot { left, right, scale: Scale::new(0.0, ends, left, right), language };
    let bottom = top_of(bars.len());
    let zero = px(plot.scale.at(0.0));
    let marks = html! {
        @for (row, bar) in bars.iter().enumerate() { (plot.bar(bar, top_of(row))) }
        line.zero x1=(zero) x2=(zero) y1="0" y2=(bottom) {}
    };
    Drawing { height: bottom + TOP, marks }
}

impl Plot {
    fn bar(&self, bar: &Deviation, top: f64) -> Markup {
        let size = float(bar.size);
        let start = self.scale.at(size.min(0.0));
        let width = (self.scale.at(size.max(0.0)) - start).max(1.0);
        let baseline = top + 12.0;
        let middle = top + 7.5;
        let colour = if bar.stands_out { RED } else { SLATE };
        let weight = bar.stands_out.then_some("600");
        html! {
            line x1=(px(self.left)) x2=(px(self.right)) y1=(middle) y2=(middle) {}
            text x=(px(self.left - GAP)) y=(baseline) text-anchor="end" font-weight=[weight] { (bar.name.shown(self.language)) }
            rect x=(px(start)) y=(top) width=(px(width)) height="15" fill=(colour) {}
            @for limit in bar.limits() {
                rect x=(px(self.scale.at(limit) - 0.8)) y=(top - 2.0) width="1.6" height="19" fill=(LIMIT) {}
            }
            text x=(px(self.right + GAP)) y=(baseline) font-weight=[weight] { (self.language.say(&bar.label)) }
        }
    }
}

fn top_of(row: usize) -> f64 {
    TOP + ROW_HEIGHT * row as f64
}
