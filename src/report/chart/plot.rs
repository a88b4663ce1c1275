//! Where a step chart's steps and values lie, and how they are drawn.

use maud::{Markup, html};

use super::canvas::{GAP, WIDTH, px, room_for, short, width_of};
use super::scale::Scale;
use crate::base::language::Language;

pub const HEIGHT: f64 = BOTTOM + 40.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 30.0;
const BOTTOM: f64 = 230.0;
const WIDEST_BAR: f64 = 70.0;
const LINE_WIDTH: f64 = 2.2;
/// A close-up spans at least so many euros, so that its ticks are whole ones.
const LEAST_SPREAD: f64 = 100.0;

/// Where the axis of the values starts.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Zero,
    NearLowest,
}

/// One value of a series, from where it starts to where it ends.
pub struct Mark {
    pub step: usize,
    pub start: f64,
    pub end: f64,
}

struct Tick {
    value: f64,
    label: String,
}

pub struct Plot {
    scale: Scale,
    ticks: Vec<Tick>,
    left: f64,
    /// The width of one step.
    pitch: f64,
}

impl Origin {
    fn among(self, values: &[f64]) -> f64 {
        let lowest = values.iter().copied().reduce(f64::min);
        let highest = values.iter().copied().reduce(f64::max);
        match (self, lowest.zip(highest)) {
            (Self::NearLowest, Some((lowest, highest))) => lowest - (highest - lowest).max(LEAST_SPREAD) / 8.0,
            _ => 0.0,
        }
    }

    /// The ticks of a close-up differ only in their later digits.
    fn label(self, value: f64, language: Language) -> String {
        match self {
            Self::Zero => short(value, language),
            Self::NearLowest => language.in_groups(&format!("{value:.0}")),
        }
    }
}

impl Plot {
    pub fn new(origin: Origin, values: &[f64], steps: usize, language: Language) -> Self {
        let scale = Scale::new(origin.among(values), values.iter().copied(), BOTTOM, TOP);
        let ticks: Vec<_> = scale.ticks().map(|value| Tick { value, label: origin.label(value, language) }).collect();
        let left = room_for(ticks.iter().map(|tick| tick.label.clone())) + GAP;
        Self { scale, ticks, left, pitch: (RIGHT - left) / steps.max(1) as f64 }
    }

    /// The middle of a step.
    fn x(&self, step: usize) -> f64 {
        self.left + (step as f64 + 0.5) * self.pitch
    }

    fn y(&self, value: f64) -> f64 {
        self.scale.at(value)
    }

    pub fn value_axis(&self) -> Markup {
        html! {
            @for tick in &self.ticks {
                @let y = self.y(tick.value);
                line.zero[tick.value == 0.0] x1=(px(self.left)) x2=(RIGHT) y1=(px(y)) y2=(px(y)) {}
                text.axis x=(px(self.left - 6.0)) y=(px(y + 4.0)) text-anchor="end" { (tick.label) }
            }
        }
    }

    /// Names as many of the steps as there is room for.
    pub fn step_axis(&self, title: &str, steps: &[String]) -> Markup {
        let label_width = steps.iter().map(|name| width_of(name)).fold(0.0, f64::max) + GAP;
        let steps_per_label = (label_width / self.pitch).ceil().max(1.0) as usize;
        html! {
            @for (step, name) in steps.iter().enumerate().step_by(steps_per_label) {
                text.axis x=(px(self.x(step))) y=(BOTTOM + 16.0) text-anchor="middle" { (name) }
            }
            text.axis x=(px((self.left + RIGHT) / 2.0)) y=(BOTTOM + 34.0) text-anchor="middle" { (title) }
        }
    }

    /// `shift` is in steps, from the middle of the mark's.
    fn point(&self, mark: &Mark, shift: f64) -> String {
        let x = px(self.x(mark.step) + shift * self.pitch);
        let y = px(self.y(mark.end));
        format!("{x},{y}")
    }

    /// A single value makes no line, so it gets a dot.
    pub fn line(&self, marks: &[Mark], colour: &str, is_dashed: bool) -> Markup {
        html! {
            (polyline(marks.iter().map(|mark| self.point(mark, 0.0)), colour, is_dashed))
            @if let [only] = marks {
                circle cx=(px(self.x(only.step))) cy=(px(self.y(only.end))) r="4" fill=(colour) {}
            }
        }
    }

    pub fn stairs(&self, marks: &[Mark], colour: &str) -> Markup {
        polyline(marks.iter().flat_map(|mark| [self.point(mark, -0.5), self.point(mark, 0.5)]), colour, false)
    }

    pub fn bars(&self, marks: &[Mark], colour: &str) -> Markup {
        let width = (self.pitch * 0.8).min(WIDEST_BAR);
        html! {
            @for mark in marks.iter().filter(|mark| mark.start != mark.end) {
                @let left = self.x(mark.step) - width / 2.0;
                @let top = self.y(mark.start.max(mark.end));
                @let height = (self.y(mark.start) - self.y(mark.end)).abs();
                rect x=(px(left)) y=(px(top)) width=(px(width)) height=(px(height)) fill=(colour) {}
            }
        }
    }
}

fn polyline(points: impl Iterator<Item = String>, colour: &str, is_dashed: bool) -> Markup {
    let points = Vec::from_iter(points).join(" ");
    let dashes = is_dashed.then_some("6 4");
    html! { polyline points=(points) fill="none" stroke=(colour) stroke-width=(LINE_WIDTH) stroke-dasharray=[dashes] {} }
}
