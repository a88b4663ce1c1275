//! The commands of the actuary's round.

mod adjust;
mod calibrate;
mod compare;
mod inputs;
mod project;
mod quote;
mod trigger;

pub use adjust::Adjust;
pub use calibrate::Calibrate;
pub use compare::Compare;
pub use project::Project;
pub use quote::Quote;
pub use trigger::Trigger;
