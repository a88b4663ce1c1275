//! The cash flows for the inflation-neutral valuation under Solvency II (inflationsneutrales Bewertungsverfahren).

mod cash_flows;
mod sums;

pub use cash_flows::{CashFlows, Flow, Row};
pub use sums::{Future, Sums};
