//! The results of the actuary's round.

mod adjust;
mod calibrate;
mod compare;
mod project;
mod quote;
mod trigger;

pub use adjust::preview;
pub use calibrate::{claims, standby_rates, unit_costs};
pub use compare::comparison;
pub use project::projection;
pub use quote::{person_quote, tariff_quote};
pub use trigger::triggers;
pub(super) use trigger::{base_claim_cell, trigger_kind};
