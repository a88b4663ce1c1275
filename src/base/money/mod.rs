//! Rounded amounts, and sums that do not depend on the order of their terms.

mod additive;
mod arithmetic;
mod cents;
mod fraction;
mod tally;
#[cfg(test)]
mod tests;

pub use arithmetic::{HALF, TWELVE, ratio, round};
pub use cents::Cents;
pub use fraction::Fraction;
pub use tally::{Factor, Multiplicand, Tally, apportion};
