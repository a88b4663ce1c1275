//! Whether a tariff's premiums must be reviewed (auslösende Faktoren, § 155 VAG, §§ 15 and 16 KVAV).

mod base_claims;
mod claims;
mod mortality;
mod newest;
#[cfg(test)]
mod tests;
mod verdict;

pub use super::observation::Observation;
pub use claims::{Objection, claims, histories, unobserved, usual_day};
pub use mortality::{doubt_about_deaths, mortality};
pub use newest::NewestMortality;
pub use verdict::{BaseClaim, ClaimsHistory, Triggers, Unit, Working};
