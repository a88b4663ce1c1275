//! The cells of xlsx and xls workbooks, as a spreadsheet shows them.

mod archive;
mod biff;
mod book;
mod format;
mod format_code;
mod marks;
mod rows;
mod traits;
mod value;
mod xls;
mod xlsx;

pub use book::{Workbook, is_workbook};
pub use marks::{Marks, SheetName};
