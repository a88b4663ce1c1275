//! Values as few bytes, for what only the same build of the program reads back.
//!
//! serde would write each decimal and date as text, which takes longer to read than a year takes to fold.

mod macros;
mod number;
#[cfg(test)]
mod tests;
mod values;

pub(crate) use macros::{packed_as_json, packed_fields, packed_keywords, packed_sparsely, packed_variants};
pub use values::{Flags, Pack, Unreadable, differ, read_bytes, read_field, read_text, write_bytes};
