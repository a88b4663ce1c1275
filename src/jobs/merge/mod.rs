//! Joins the results of instances that each own some partitions.

mod cover_files;
mod results;

pub use cover_files::covers;
pub use results::{closings, valuations};
