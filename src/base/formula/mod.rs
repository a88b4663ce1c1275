//! Formulas that are written once, and give both their number and their line in an explanation.
//!
//! [`formula!`] runs the same arithmetic three times: on numbers for the result, on symbols for the formula's text, and
//! on printed numbers for the filled-in line.

mod macros;
mod memory;
pub mod operations;
#[cfg(test)]
mod tests;
mod text;
mod working;

pub(crate) use macros::{arithmetic, decimal_or, expression, formula, worked_out};
pub use memory::Memory;
pub use text::Text;
pub use working::{Formula, Working};
