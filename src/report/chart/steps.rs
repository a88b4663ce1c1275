//! Series of values over ages, years or classes, as lines or as stacked bars.

use maud::{Markup, html};
use rust_decimal::Decimal;

use super::canvas::{COLOURS, Drawing, WIDTH, float, px, short};
use super::scale::Scale;

const LEFT: f64 = 62.0;
const RIGHT: f64 = WIDTH - 10.0;
const TOP: f64 = 30.0;
const BOTTOM: f64 = 230.0;
const WIDEST_BAR: f64 = 70.0;
const LETTER_WIDTH: f64 = 7.0;
const LABEL_GAP: f64 = 14.0;
/// The legend is spaced for at least so many series.
const LEGEND_PLACES: usize = 4;
/// The third line is dashed, so that another one shows where it runs along it.
const DASHED_PLACE: usize = 2;

#[derive(Clone, Copy, Debug)]
enum Style {
    Lines,
    Stacked,
}

#[derive(Clone, Debug)]
struct Series {
    name: String,
    /// One for each step.
    values: Vec<Option<Decimal>>,
}

#[derive(Clone, Debug)]
pub struct StepChart {
    pub title: String,
    style: Style,
    /// What the steps are.
    axis: &'static str,
    steps: Vec<String>,
    series: Vec<Series>,
}

/// One value of a series, from where it starts to where it ends.
struct Mark {
    step: usize,
    start: f64,
    end: f64,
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
        Self { title: title.to_owned(), style: Style::Lines, axis, steps, series: Vec::new() }
    }

    pub fn stacked(title: &str, axis: &'static str, steps: impl IntoIterator<Item: ToString>) -> Self {
        Self { style: Style::Stacked, ..Self::lines(title, axis, steps) }
    }

    /// Adds a series, whose values are in the order of the steps.
    pub fn with(mut self, name: &str, values: impl IntoIterator<Item = Option<Decimal>>) -> Self {
        self.series.push(Series { name: name.to_owned(), values: values.into_iter().collect() });
        self
    }

    pub(super) fn draw(&self) -> Drawing {
        let mut stacks = vec![Stack::default(); self.steps.len()];
        let all_marks: Vec<_> = self.series.iter().map(|series| self.marks(series, &mut stacks)).collect();
        let ends = all_marks.iter().flatten().map(|mark| mark.end);
        let scale = Scale::new(0.0, ends, BOTTOM, TOP);
        let pitch = (RIGHT - LEFT) / self.steps.len().max(1) as f64;
        let plot = Plot { scale, pitch };
        let marks = html! {
            (plot.value_axis())
            (plot.step_axis(self.axis, &self.steps))
            @for (place, marks) in all_marks.iter().enumerate() {
                @if self.series.len() > 1 { (self.legend_entry(place)) }
                @match self.style {
                    Style::Lines => (plot.line(marks, place)),
                    Style::Stacked => (plot.bars(marks, place)),
                }
            }
        };
        Drawing { height: BOTTOM + 40.0, marks }
    }

    fn marks(&self, series: &Series, stacks: &mut [Stack]) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (step, stack) in stacks.iter_mut().enumerate() {
            let Some(&Some(value)) = series.values.get(step) else { continue };
            let value = float(value);
            let start = match self.style {
                Style::Lines => 0.0,
                Style::Stacked => stack.push(value),
            };
            marks.push(Mark { step, start, end: start + value });
        }
        marks
    }

    fn legend_entry(&self, place: usize) -> Markup {
        let places = self.series.len().max(LEGEND_PLACES);
        let left = LEFT + place as f64 * (WIDTH - LEFT) / places as f64;
        html! {
            rect x=(px(left)) y="4" width="11" height="11" fill=(colour(place)) {}
            text x=(px(left + 16.0)) y="14" { (self.series[place].name) }
        }
    }
}

fn colour(place: usize) -> &'static str {
    COLOURS[place % COLOURS.len()]
}

/// Where steps and values lie.
struct Plot {
    scale: Scale,
    /// The width of one step.
    pitch: f64,
}

impl Plot {
    /// The middle of a step.
    fn x(&self, step: usize) -> f64 {
        LEFT + (step as f64 + 0.5) * self.pitch
    }

    fn y(&self, value: f64) -> f64 {
        self.scale.at(value)
    }

    fn value_axis(&self) -> Markup {
        html! {
            @for tick in self.scale.ticks() {
                @let y = self.y(tick);
                line.zero[tick == 0.0] x1=(LEFT) x2=(RIGHT) y1=(px(y)) y2=(px(y)) {}
                text.axis x=(LEFT - 6.0) y=(px(y + 4.0)) text-anchor="end" { (short(tick)) }
            }
        }
    }

    /// Names as many of the steps as there is room for.
    fn step_axis(&self, title: &str, steps: &[String]) -> Markup {
        let most_letters = steps.iter().map(|name| name.chars().count()).max().unwrap_or(1);
        let label_width = LABEL_GAP + LETTER_WIDTH * most_letters as f64;
        let steps_per_label = (label_width / self.pitch).ceil().max(1.0) as usize;
        html! {
            @for (step, name) in steps.iter().enumerate().step_by(steps_per_label) {
                text.axis x=(px(self.x(step))) y=(BOTTOM + 16.0) text-anchor="middle" { (name) }
            }
            text.axis x=((LEFT + WIDTH) / 2.0) y=(BOTTOM + 34.0) text-anchor="middle" { (title) }
        }
    }

    fn point(&self, mark: &Mark) -> String {
        let x = px(self.x(mark.step));
        let y = px(self.y(mark.end));
        format!("{x},{y}")
    }

    /// A single value makes no line, so it gets a dot.
    fn line(&self, marks: &[Mark], place: usize) -> Markup {
        let points: Vec<_> = marks.iter().map(|mark| self.point(mark)).collect();
        let colour = colour(place);
        let dashes = (place == DASHED_PLACE).then_some("6 4");
        html! {
            polyline points=(points.join(" ")) fill="none" stroke=(colour) stroke-width="2.2" stroke-dasharray=[dashes] {}
            @if let [only] = marks {
                circle cx=(px(self.x(only.step))) cy=(px(self.y(only.end))) r="4" fill=(colour) {}
            }
        }
    }

    fn bars(&self, marks: &[Mark], place: usize) -> Markup {
        let width = (self.pitch * 0.8).min(WIDEST_BAR);
        html! {
            @for mark in marks.iter().filter(|mark| mark.start != mark.end) {
                @let left = self.x(mark.step) - width / 2.0;
                @let top = self.y(mark.start.max(mark.end));
                @let height = (self.y(mark.start) - self.y(mark.end)).abs();
                rect x=(px(left)) y=(px(top)) width=(px(width)) height=(px(height)) fill=(colour(place)) {}
            }
        }
    }
}
