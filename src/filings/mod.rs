//! The reports beside the closing. They book nothing.
//!
//! Each has [`Sums`], which listen to the closing's own fold and add up over threads and partitions. The report is
//! drawn from them, and checked against the closing's ledger.

mod assurance;
mod filing;
pub mod gains;
mod gathered;
pub mod inbv;
pub mod increases;
mod kind;
pub mod notes;
pub mod quarter;
pub mod statistics;
#[cfg(test)]
mod tests;
pub mod transfer_values;
pub mod trustee;

pub use assurance::{Assurance, Check, Outcome, listed};
pub use filing::{Body, Filing};
pub use gathered::{Fold, Gathered, Origin, Sums};
pub use kind::Kind;
