//! Appends events. Nothing that it writes is visible before its commit, however much that is.

mod counts;
mod outcome;
mod session;
mod state;
mod transaction;

pub use outcome::Outcome;
pub use session::Writer;
pub use transaction::Transaction;
