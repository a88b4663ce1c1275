//! The closing: its CSV files, and the document behind its page and its workbook.

mod page;
mod tables;

pub use page::{document, summary};
pub use tables::files;
