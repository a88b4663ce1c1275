//! A cover arrives from another system, by an opening balance dated 31 December (Bestandsübernahme), or leaves for one.
//! The two are each other's inverse, so any state that a cover gains needs a line in both. All of it is our choice.

mod arrival;
mod export;
mod resting;

pub use arrival::{migrate, new_cover};
pub use export::export;
