//! The movement of the portfolio in monthly premiums and in persons (Bestandsbewegung, form F.230).

mod blocks;
mod diary;
mod entry;
mod headings;
mod sums;

pub use diary::{Diary, Slot};
pub use headings::{Business, Row};
pub use sums::Stock;
