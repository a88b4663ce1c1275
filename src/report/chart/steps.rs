//! Series of values over ages, years, days or classes, as lines or as stacked bars.

use maud::{Markup, html};
use rust_decimal::Decimal;

use super::canvas::{COLOURS, Drawing, GAP, colour_of, float, px, width_of};
use super::plot::{HEIGHT, Mark, Origin, Plot};
use crate::base::language::Language;
use crate::cover::Component;

/// The third line is dashed, so that another one shows where it runs along it.
const DASHED_PLACE: usize = 2;
/// Its width, as a share of bold type's.
const PLAIN_TYPE: f64 = 0.9;
const SWATCH: f64 = 11.0;

#[derive(Clone, Copy, Debug)]
enum Style {
    Lines,
    /// Each value holds until the next.
    Stairs,
    Stacked,
}

#[derive(Clone, Debug)]
struct Series {
    name: String,
    colour: &'static str,
    /// One for each step.
    values: Vec<Option<Decimal>>,
}

#[derive(Clone, Debug)]
pub struct StepChart {
    pub title: String,
    style: Style,
    origin: Origin,
    /// What the steps are.
    axis: &'static str,
    steps: Vec<String>,
    series: Vec<Series>,
}

/// How far one step's bars reach; positive and negative values stack apart.
#[derive(Clone, Default)]
struct Stack {
    above: f64,
    below: f64,
}

impl Stack {
    /// Puts the value on the stack, and returns where it starts.
    fn push(&mut self, value: f64) -> f64 {
        let level = if value < 0.0 { &mut self.below } else { &mut self.above };
        let start = *level;
        *level += value;
        start
    }
}

impl StepChart {
    pub fn lines(title: &str, axis: &'static str, steps: impl IntoIterator<Item: ToString>) -> Self {
        let steps = steps.into_iter().map(|step| step.to_string()).collect();
        Self { title: title.to_owned(), style: Style::Lines, origin: Origin::Zero, axis, steps, series: Vec::new() }
    }

    pub fn stairs(title: &str, axis: &'static str, steps: impl IntoIterator<Item: ToString>) -> Self {
        Self { style: Style::Stairs, ..Self::lines(title, axis, steps) }
    }

    pub fn stacked(title: &str, axis: &'static str, steps: impl IntoIterator<Item: ToString>) -> Self {
        Self { style: Style::Stacked, ..Self::lines(title, axis, steps) }
    }

    /// For a line whose changes are small beside its values: the axis does not start at zero.
    pub fn close_up(title: &str, axis: &'static str, steps: impl IntoIterator<Item: ToString>) -> Self {
        Self { origin: Origin::NearLowest, ..Self::lines(title, axis, steps) }
    }

    /// Adds a series, whose values are in the order of the steps.
    pub fn with(self, name: &str, values: impl IntoIterator<Item = Option<Decimal>>) -> Self {
        let colour = COLOURS[self.series.len() % COLOURS.len()];
        self.with_series(Series { name: name.to_owned(), colour, values: Vec::from_iter(values) })
    }

    pub fn with_component(self, component: Component, values: impl IntoIterator<Item = Option<Decimal>>) -> Self {
        let name = component.label().to_owned();
        self.with_series(Series { name, colour: colour_of(component), values: Vec::from_iter(values) })
    }

    fn with_series(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    pub(super) fn draw(&self, language: Language) -> Drawing {
        let mut stacks = vec![Stack::default(); self.steps.len()];
        let all_marks: Vec<_> = self.series.iter().map(|series| self.marks(series, &mut stacks)).collect();
        let ends: Vec<_> = all_marks.iter().flatten().map(|mark| mark.end).collect();
        let plot = Plot::new(self.origin, &ends, self.steps.len(), language);
        let steps: Vec<_> = self.steps.iter().map(|step| language.say(step)).collect();
        let marks = html! {
            (plot.value_axis())
            (plot.step_axis(&language.say(self.axis), &steps))
            @if self.series.len() > 1 { (self.legend(language)) }
            @for (place, (series, marks)) in self.series.iter().zip(&all_marks).enumerate() {
                @match self.style {
                    Style::Lines => (plot.line(marks, series.colour, place == DASHED_PLACE)),
                    Style::Stairs => (plot.stairs(marks, series.colour)),
                    Style::Stacked => (plot.bars(marks, series.colour)),
                }
            }
        };
        Drawing { height: HEIGHT, marks }
    }

    fn marks(&self, series: &Series, stacks: &mut [Stack]) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (step, stack) in stacks.iter_mut().enumerate() {
            let Some(&Some(value)) = series.values.get(step) else { continue };
            let value = float(value);
            let start = match self.style {
                Style::Lines | Style::Stairs => 0.0,
                Style::Stacked => stack.push(value),
            };
            marks.push(Mark { step, start, end: start + value });
        }
        marks
    }

    fn legend(&self, language: Language) -> Markup {
        let mut entries = Vec::new();
        let mut left = 0.0;
        for series in &self.series {
            let name = language.say(&series.name);
            entries.push(html! {
                rect x=(px(left)) y="4" width=(SWATCH) height=(SWATCH) fill=(series.colour) {}
                text x=(px(left + SWATCH + 5.0)) y="14" { (name) }
            });
            left += SWATCH + width_of(&name) * PLAIN_TYPE + GAP;
        }
        html! { @for entry in entries { (entry) } }
    }
}
