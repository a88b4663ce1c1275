//! A tariff's table by age, and what a change would give an insured person. Nothing is stored.

mod person;
mod tariff;
#[cfg(test)]
mod tests;
mod trials;

pub use person::{PersonQuote, Questions};
pub use tariff::TariffQuote;
