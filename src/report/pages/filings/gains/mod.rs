//! The surplus by tariff: the finding first, then charts, then tables.

mod by_age;
mod charts;
mod finding;
mod page;
mod results;
mod tables;

pub use page::page;
