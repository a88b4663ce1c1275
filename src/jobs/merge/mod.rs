//! Joins the results of instances that each own some partitions.

mod cover_files;
mod cover_parts;
mod lag;
mod results;

pub use cover_parts::{covers, describe_covers};
pub use lag::Lag;
pub(super) use lag::Read;
pub use results::{closings, valuations};
pub(super) use results::{ensure_whole, join};
