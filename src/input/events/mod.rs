//! Streams the events of a JSON Lines, CSV, xlsx or xls file.

mod columns;
mod file;
mod id_check;
mod ids;
mod ignored;
mod layout;
mod lines;
mod map_file;
mod map_schema;
mod mapped;
#[cfg(test)]
mod tests;

pub use file::EventFile;
pub use id_check::{DoubtfulId, IdCheck, ids_of};
pub use layout::Layout;
pub use map_file::read_map;
