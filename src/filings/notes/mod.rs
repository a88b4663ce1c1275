//! The figures for the notes to the annual accounts (Anhang, § 51(4) no. 4 RechVersV).

mod amounts;
mod items;
mod sums;

pub use amounts::Amounts;
pub use items::{Item, Notes, Row};
pub use sums::Sums;
