//! Previews the adjustment of a tariff's whole portfolio, by folding the very events that it then writes.

mod draft;
mod limits;
mod plan;
mod preview;
mod watcher;

pub use draft::Draft;
pub use limits::{LimitKind, tightest_limit};
pub use plan::Plan;
pub use preview::Preview;
