//! One function for each view.

pub mod closings;
pub mod events;
pub mod overview;
pub mod persons;
pub mod quote;
mod refusals;
pub mod reports;
pub mod sealed;
pub mod valuations;
