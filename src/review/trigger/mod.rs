//! Whether a tariff's premiums must be reviewed (auslösende Faktoren, § 155 VAG, §§ 15 and 16 KVAV).

mod claims;
mod mortality;
#[cfg(test)]
mod tests;
mod verdict;

pub use super::observation::Observation;
pub use claims::{Objection, claims, usual_day};
pub use mortality::mortality;
pub use verdict::{Triggers, Unit, Working};
