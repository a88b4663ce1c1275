//! The reports beside the closing: their sums from the store or from parts, the user's files, and the finished report.

mod claims_folder;
mod drawing;
mod inputs;
mod parts;
mod store;
mod triggers;

pub use drawing::Filed;
pub use inputs::Inputs;
pub use parts::merge;
pub use store::Request;
