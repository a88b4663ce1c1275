//! The conversion (Umrechnung): a cover moves to another basis or tariff, and its reserve lowers the new premium.
//!
//! [`statute`] has the calculation. The other files say what goes into it, and what then happens to the cover.

mod inputs;
mod outcome;
mod statute;

pub use inputs::{floor, for_adjustment};
pub use outcome::{carry_out, price_only};
pub use statute::Conversion;
