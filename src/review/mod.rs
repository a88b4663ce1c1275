//! The actuary's yearly round: quotes, triggers, calibration, comparison of bases, adjustment and projection.

pub mod adjust;
mod basis;
pub mod calibrate;
pub mod compare;
mod observation;
pub mod project;
pub mod quote;
mod rate;
mod scenario;
pub mod standby;
pub mod trigger;

pub use basis::{basis_for, require_uncertain_claims, require_units};
