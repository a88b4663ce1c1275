//! The supervisory forms F.130.01 and F.230.01 to F.238.01 (§ 12 BerVersV).
//!
//! `rows.csv` and `columns.csv` say which cells there are, and `rules.txt` how their amounts follow from each other.

mod actual_key;
mod amounts;
pub mod codes;
mod columns;
mod figure;
mod filled;
pub mod labels;
pub mod layout;
mod openness;
pub mod rows;
pub mod rules;
mod sheets;
pub mod stock;
pub mod terms;
#[cfg(test)]
mod tests;

pub use actual_key::ActualKey;
pub use figure::Figure;
pub use filled::Forms;
pub use openness::{is_open, takes};
pub use sheets::{Portfolio, Sheets};
