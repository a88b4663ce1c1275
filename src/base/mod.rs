//! The vocabulary that every other module is written in: dates, amounts, names and words.

pub mod calendar;
pub mod keyword;
pub mod limits;
pub mod money;
pub mod names;
pub mod partition;
