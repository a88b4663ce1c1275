//! The one path by which every file is read: decoding, finding the header, and the spellings of numbers and dates.

mod cell;
mod claims;
mod date;
mod delimited;
mod events;
mod fault;
mod json;
mod notation;
mod number;
mod record;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod text;
pub mod toml;
mod workbook;

pub use cell::Cell;
pub use claims::read_claims;
pub use date::parse_date;
pub use events::EventFile;
pub use fault::{Fault, Faults};
pub use notation::{DateOrder, DecimalMark, Hints, Notation};
pub use number::{Unit, parse_number};
pub use record::{Draft, Problem};
pub use source::Source;
pub use table::{NumberColumn, NumberTable};
pub use text::encoding_named;
