//! The commands that run the service and look after its store.

mod access;
mod forget;
mod recovery;
mod serve;
mod source;
mod verify;

pub use access::Access;
pub use forget::Forget;
pub use recovery::{Backup, Rebuild, Restore};
pub use serve::Serve;
pub use verify::verify;
