//! Synthetic data for trials, demonstrations and benchmarks. It describes no real person or company.

mod accounts;
mod person;

pub use accounts::{actuals_section, claims_file};
pub use person::Generator;
