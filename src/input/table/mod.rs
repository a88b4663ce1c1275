//! Tables with a header, from delimited text files and workbooks. Each row is used, refused, or named in a warning.

mod columns;
mod delimited;
mod grid;
mod header;
mod heading;
mod kind;
mod notes;
mod number_column;
mod numbers;
mod outline;
mod pass;
mod schema;
mod sheets;
mod tariff_column;
mod tariff_rows;
mod titled;
mod units;
mod widths;

pub use grid::Origin;
pub use heading::Heading;
pub use number_column::NumberColumn;
pub use numbers::{NumberRow, NumberTable, Request};
pub use pass::DataRow;
pub use schema::{Content, Role, Schema};
pub use titled::Table;
