//! Tables with a header, from delimited text files and workbooks.

mod archive;
mod delimited;
mod heading;
mod numbers;
mod row;
mod titled;
mod workbook;

pub use archive::is_workbook;
pub use heading::Heading;
pub use numbers::{NumberColumn, NumberRow, NumberTable};
pub use titled::Table;
