//! What a change from one basis to another does to premiums and reserves.

mod comparison;
mod model;
#[cfg(test)]
mod tests;

pub use super::scenario::{Scenario, Steepening};
pub use comparison::{Compared, Comparison, USUAL_DURATION, usual_units};
