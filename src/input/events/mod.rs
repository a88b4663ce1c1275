//! Streams the events of a JSON Lines, CSV or xlsx file.

mod columns;
mod file;
mod ignored;
mod lines;
mod map_file;
mod mapped;
#[cfg(test)]
mod tests;

pub use file::EventFile;
pub use map_file::read_map;
