//! Synthetic data for trials, demonstrations and benchmarks. It describes no real person or company.
//!
//! One program gives the same events for the same configuration and seed. Where a configuration lacks the tariff that
//! something needs, that does not happen.

mod accounts;
mod attached;
mod care;
mod changes;
mod claims;
mod days;
mod defaulting;
mod entry;
mod generator;
mod leaving;
mod opening;
mod opening_standby;
mod person;
mod pool;
mod reductions;
mod running;
mod several_covers;
mod stated;
mod tariff_changes;
#[cfg(test)]
mod tests;
mod years;

pub use accounts::actuals_section;
pub use claims::{claims_file, observed_claims};
pub use days::{Arrivals, mistakes};
#[cfg(test)]
pub use generator::without_held_events;
pub use generator::{DEMO_PERSONS, DEMO_SEED, Generator};
pub use pool::{PoolYear, pool_share};
