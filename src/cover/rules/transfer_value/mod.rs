//! The transfer value (Übertragungswert). [`formulas`] has § 14 KVAV; the other files find their inputs.

mod basic_reserve;
mod by_day;
mod formulas;
mod leavers;
mod past;
mod start;

pub use leavers::of;
pub use past::Past;
pub use start::{at_entry, doubt_on_migration, migrated, stated};
