//! The comparison for the trustee: the finding first, then charts, then tables.

mod charts;
mod new_premiums;
mod page;
mod tables;

pub use page::page;
