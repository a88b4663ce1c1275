//! The transfer value (Übertragungswert). [`formulas`] has § 14 KVAV; the other files find their inputs.

mod basic_reserve;
mod formulas;
mod leavers;

pub use leavers::of;
