//! The commands that run the service and look after its store.

mod recovery;
mod serve;
mod source;
mod verify;

pub use recovery::{Backup, Rebuild, Restore};
pub use serve::Serve;
pub use verify::verify;
