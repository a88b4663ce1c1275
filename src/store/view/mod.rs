//! The nightly view: each person's timeline of one year, so that valuing a day is a scan and an interpolation.
//!
//! A view is a base layer, and an overlay with the persons who had events since. It belongs to one year, method,
//! configuration and program, and is built anew for any other.

mod catalogue;
mod payload;
mod shelf;
mod verify;
mod views;

pub use payload::Day;
pub use views::{Rulebook, Views};
