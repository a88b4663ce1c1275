//! The gain decomposition by tariff, which shows where a basis has stopped fitting. All of it is our choice.

mod account;
mod decomposition;
mod drawing;
mod segment;
mod source;
mod sums;
mod unallocated;

pub use account::OtherPart;
pub use decomposition::{Gains, Row};
pub use drawing::ClaimsByTariff;
pub use source::Source;
pub use sums::{Decrement, Experience, Sums};
