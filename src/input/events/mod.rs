//! Streams the events of a JSON Lines, CSV or xlsx file.

mod columns;
mod file;
mod ignored;
mod lines;

pub use file::EventFile;
