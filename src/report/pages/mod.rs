//! One document for each kind of result.

pub mod closing;
mod explanation;
pub mod filings;
mod portfolio;
mod reconciliation;
mod reserve;
pub mod review;
mod subtitle;

pub use explanation::{explanation, field_value};
pub use portfolio::{add_findings, covers, difference, held_table, journal, runs, valuation};
use reserve::{reserve_chart, reserve_table, with_reserve};
pub use subtitle::provenance;
