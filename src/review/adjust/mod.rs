//! Previews the adjustment of some tariffs' whole portfolio, by folding the very events that it then writes.

mod age_limits;
mod draft;
mod due;
mod limits;
mod person_limit;
mod plan;
mod preview;
mod trial;
mod watcher;

pub use age_limits::{AgeLimit, limits_rise};
pub use draft::Draft;
pub use limits::{LimitKind, tightest_limit};
pub use plan::Plan;
pub use preview::{Group, Preview};
