//! A chart of any kind, under its title.

use maud::{Markup, html};
use rust_decimal::Decimal;

use super::canvas::{Drawing, WIDTH};
use super::steps::StepChart;
use super::waterfall::Waterfall;

#[derive(Clone, Debug)]
pub enum Chart {
    /// Each bar is a name, an amount, and whether it is a total.
    Waterfall {
        title: String,
        bars: Vec<(String, Decimal, bool)>,
    },
    Steps(StepChart),
}

impl Chart {
    pub fn html(&self) -> Markup {
        match self {
            Self::Waterfall { title, bars } => figure(title, Waterfall::new(bars).draw()),
            Self::Steps(chart) => figure(&chart.title, chart.draw()),
        }
    }
}

fn figure(title: &str, drawing: Drawing) -> Markup {
    html! {
        figure {
            figcaption { (title) }
            svg viewBox={ "0 0 " (WIDTH) " " (drawing.height) } role="img" aria-label=(title) { (drawing.marks) }
        }
    }
}
