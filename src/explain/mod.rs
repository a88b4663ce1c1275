//! Why a figure is what it is: the steps that the fold reported for one person, in their order.

mod listener;
mod story;

pub use story::{Explanation, Fate, Figures, Happening, Moment, Occasion, State, Story, YearEnd};

pub use crate::base::formula::Working;
