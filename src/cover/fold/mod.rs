//! Drives the fold: takes a person through events, months and years, and calls the rules in their order.

mod course;
mod left_out;
mod life;
mod months;
mod overflow;
mod position;

pub use course::Takeaway;
pub use left_out::Omission;
pub use life::Life;
pub use position::{CoverPosition, Position};
