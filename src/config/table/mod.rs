//! A basis's table of decrements and profile, from one file or put together from columns of several.

mod assembly;
mod mortality;
mod quantity;
mod reference;
mod series;
mod tables;
#[cfg(test)]
mod tests;
mod unread;

pub use mortality::{MortalityFile, read_mortality};
pub use series::Reader;
pub use tables::Tables;
