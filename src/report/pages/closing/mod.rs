//! The closing: its CSV files, and the document behind its page and its workbook.

mod headline;
mod page;
mod tables;

pub use page::{document, summary};
pub use tables::files;
pub(super) use tables::form;
