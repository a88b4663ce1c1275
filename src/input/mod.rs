//! The one path by which every file is read: decoding, finding the header, and the spellings of numbers and dates.

mod age_limits;
pub mod argument;
mod cell;
mod claims;
mod column_map;
mod comments;
mod date;
mod encoding;
mod events;
mod fault;
mod foreign;
mod hints;
mod host_date;
mod json;
mod measure;
mod notation;
mod number;
mod open_age;
mod opening;
mod problem;
mod record;
mod row;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod timestamp;
pub mod toml;
mod toml_spaces;
mod workbook;

pub use age_limits::read_age_limits;
pub use cell::Cell;
pub use claims::{ClaimsFile, YearColumn, read_claims};
pub use comments::{CommentsFile, read_comments};
#[cfg(test)]
pub use date::parse_date;
pub use encoding::encoding_named;
pub use events::{DoubtfulId, EventFile, IdCheck, Layout, ids_of, read_map};
pub use fault::{Fault, Faults};
pub use hints::{DateOrder, DecimalMark, GivenBy, Hints};
pub use measure::Unit;
pub use notation::Notation;
pub use number::{parse_number, whole, within};
pub use problem::Problem;
pub use record::Draft;
pub use source::Source;
pub use table::{NumberColumn, NumberRow, NumberTable, Request};
