//! The exact price of a standby of `k` years, and the flat rates that a portfolio's exact prices give.

mod price;
mod survey;
#[cfg(test)]
mod tests;

pub use price::exact_price;
pub use survey::{Rates, Survey};
