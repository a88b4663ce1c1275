//! One bar to a row, all from zero, with a remark beside each.

use maud::{Markup, html};

use super::canvas::{Drawing, RED, SLATE, WIDTH, float, px, short};
use super::scale::Scale;
use crate::base::language::Language;
use crate::base::money::Cents;
use crate::report::value::Value;

const TOP: f64 = 4.0;
const ROW_HEIGHT: f64 = 23.0;
/// The names stand to the left of the bars, and the amounts and remarks to their right.
const LEFT: f64 = 240.0;
const RIGHT: f64 = WIDTH - 400.0;

#[derive(Clone, Debug)]
pub struct RankedBar {
    /// Its parts, which stand side by side.
    pub name: Vec<Value>,
    /// Not negative.
    pub amount: Cents,
    pub remark: String,
    pub stands_out: bool,
}

pub fn draw(bars: &[RankedBar], language: Language) -> Drawing {
    let scale = Scale::new(0.0, bars.iter().map(|bar| float(bar.amount.euros())), LEFT, RIGHT);
    let bottom = top_of(bars.len());
    let marks = html! {
        line.zero x1=(LEFT) x2=(LEFT) y1="0" y2=(bottom) {}
        @for (row, bar) in bars.iter().enumerate() { (draw_bar(bar, &scale, top_of(row), language)) }
    };
    Drawing { height: bottom + TOP, marks }
}

fn draw_bar(bar: &RankedBar, scale: &Scale, top: f64, language: Language) -> Markup {
    let amount = float(bar.amount.euros());
    let width = (scale.at(amount) - LEFT).max(1.0);
    let baseline = top + 13.0;
    let colour = if bar.stands_out { RED } else { SLATE };
    let name = Vec::from_iter(bar.name.iter().map(|part| part.shown(language)));
    let weight = bar.stands_out.then_some("600");
    html! {
        text x=(LEFT - 10.0) y=(baseline) text-anchor="end" font-weight=[weight] { (name.join(" ")) }
        rect x=(LEFT) y=(top) width=(px(width)) height="17" fill=(colour) {}
        text x=(px(LEFT + width + 6.0)) y=(baseline) {
            tspan font-weight=[weight] { (short(amount, language)) }
            tspan.axis dx="8" { (language.say(&bar.remark)) }
        }
    }
}

fn top_of(row: usize) -> f64 {
    TOP + ROW_HEIGHT * row as f64
}
