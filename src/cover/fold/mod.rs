//! Drives the fold: takes a person through events, months and years, and calls the rules in their order.

mod course;
mod life;
mod months;
mod overflow;
mod position;

pub use life::Life;
pub use position::{CoverPosition, Position};
