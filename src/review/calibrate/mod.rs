//! From observations to the figures of a basis.

mod claims;
mod costs;
mod derived;
mod graduation;
#[cfg(test)]
mod tests;

pub use claims::Claims;
pub use costs::{CostData, SeniorBase, UnitCosts, loaded_share, unit_costs};
pub use derived::{selection, small_tariff, unisex};
pub use graduation::graduate;
