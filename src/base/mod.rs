//! The vocabulary that every other module is written in: dates, amounts, formulas, names and words.

pub mod calendar;
pub mod formula;
pub mod keyword;
pub mod language;
pub mod limits;
pub mod money;
pub mod names;
pub mod pack;
pub mod partition;
