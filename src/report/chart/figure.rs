//! A chart of any kind, under its title.

use maud::{Markup, html};

use super::canvas::{Drawing, WIDTH};
use super::ranking::{self, RankedBar};
use super::steps::StepChart;
use super::waterfall::{Bar, Waterfall};

#[derive(Clone, Debug)]
pub enum Chart {
    Waterfall { title: String, bars: Vec<Bar> },
    Ranking { title: String, bars: Vec<RankedBar> },
    Steps(StepChart),
}

impl Chart {
    pub fn html(&self) -> Markup {
        match self {
            Self::Waterfall { title, bars } => figure(title, Waterfall::new(bars).draw()),
            Self::Ranking { title, bars } => figure(title, ranking::draw(bars)),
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
