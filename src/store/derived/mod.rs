//! What is derived from the log to save time, and can always be made again.
//!
//! A *checkpoint* has each person's state at one year-end, with the later events, so that a fold can start there. A
//! *view* has each person's timeline of one year, so that valuing a day is a scan and an interpolation.
//!
//! Each is a *stack*: a base layer, and an overlay with the persons who had events since. It belongs to one year,
//! method and program, and to the rules up to that year's end.

mod catalogue;
mod checkpoint;
mod content;
mod former;
mod shelf;
mod source;
mod upkeep;
mod verify;
mod view;

pub use source::{Scope, Source};
pub use upkeep::Derived;
pub use view::Day;
#[cfg(test)]
pub(super) use {catalogue::Catalogue, content::Content};
