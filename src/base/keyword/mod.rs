//! Closed sets of words, each with its canonical name and the other spellings that files use.

mod by;
mod coded;
mod declare;
mod occasional;
mod spelling;
#[cfg(test)]
mod tests;
mod word;

pub use by::By;
pub use coded::{Coded, Vocabulary, in_code_order};
pub(crate) use declare::{coded_keywords, keywords, written_by_name};
pub use occasional::Occasional;
pub use spelling::{Spellings, find, fold, is_among, nearest, unknown};
pub use word::Keyword;
