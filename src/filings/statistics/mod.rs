//! The supervisor's tables of deaths, lapses and insured persons (§ 23(1) KVAV).

mod exits;
mod groups;
mod sums;
mod tables;

pub use groups::Table;
pub use sums::Sums;
pub use tables::{Row, Statistics};
