//! Synthetic data for trials, demonstrations and benchmarks. It describes no real person or company.
//!
//! A seed always gives the same events, so the number and order of the random draws must not change.

mod accounts;
mod changes;
mod entry;
mod generator;
mod person;
mod years;

pub use accounts::{actuals_section, claims_file};
pub use generator::Generator;
