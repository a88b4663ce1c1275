//! The reports beside the closing. Each document's first table is the report's CSV file.

mod frame;
mod gains;
mod inbv;
mod increases;
mod notes;
mod page;
mod quarter;
mod statistics;
mod transfer_values;
mod trustee;

pub use page::document;
