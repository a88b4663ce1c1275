//! A backup is a zip archive of JSON Lines and plain files. Nothing in it depends on sled or bincode.

mod encryption;
mod format;
mod restore;
mod write;

pub use encryption::{Identities, Recipient};
pub use restore::restore;
