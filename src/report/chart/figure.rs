//! A chart of any kind, under its title.

use maud::{Markup, html};

use super::canvas::{Drawing, WIDTH};
use super::deviations::{self, Deviation};
use super::ranking::{self, RankedBar};
use super::steps::StepChart;
use super::waterfall::{Bar, Waterfall};
use crate::base::language::Language;

#[derive(Clone, Debug)]
pub enum Chart {
    Waterfall { title: String, bars: Vec<Bar> },
    Ranking { title: String, bars: Vec<RankedBar> },
    Deviations { title: String, bars: Vec<Deviation> },
    Steps(StepChart),
}

impl Chart {
    /// A change of zero has no bar.
    pub fn waterfall(title: &str, bars: impl Iterator<Item = Bar>) -> Self {
        let shown = bars.filter(|bar| bar.is_total || !bar.amount.is_zero());
        Self::Waterfall { title: title.to_owned(), bars: shown.collect() }
    }

    /// Absent without a bar.
    pub fn deviations(title: &str, bars: Vec<Deviation>) -> Option<Self> {
        (!bars.is_empty()).then(|| Self::Deviations { title: title.to_owned(), bars })
    }

    pub fn html(&self, language: Language) -> Markup {
        let figure = |title, drawing| figure(&language.say(title), drawing);
        match self {
            Self::Waterfall { title, bars } => figure(title, Waterfall::new(bars, language).draw()),
            Self::Ranking { title, bars } => figure(title, ranking::draw(bars, language)),
            Self::Deviations { title, bars } => figure(title, deviations::draw(bars, language)),
            Self::Steps(chart) => figure(&chart.title, chart.draw(language)),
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
