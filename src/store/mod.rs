//! The store: an append-only log of events in sled, and what is derived from it.
//!
//! sled is slow with many small keys, so everything is packed into blocks. The log is in the order of arrival. Each
//! stretch of it is written once more as a *run*, sorted by person; the events since the last run, the *tail*, are
//! indexed in memory. One value, the *head*, says how much of all this is committed.

mod backend;
mod backup;
mod block_file;
mod checksum;
mod codec;
mod commit;
mod contents;
mod copy;
mod damage;
mod db;
mod derived;
mod digest;
mod dossier;
mod erased;
mod event;
mod folder;
mod handle;
mod head;
mod ids;
mod incoming;
mod key;
mod layer;
mod list;
mod looks;
mod refusal;
mod replacement;
mod sharing;
mod snapshot;
mod tail;
#[cfg(test)]
mod tests;
mod verify;
mod walk;
mod witness;
mod writer;

pub use backend::Settling;
pub use backup::{Identities, Recipient, restore};
pub use derived::{Day, Derived, Scope, Source};
pub use digest::Digest;
pub use erased::{Erased, erasure_folders};
pub use event::Encoded;
pub use folder::{Absent, Folder};
pub use handle::Store;
pub use head::Cursor;
pub use looks::Look;
pub use refusal::Refusal;
pub use replacement::{Replaced, Replacement};
pub use snapshot::{Person, Snapshot};
pub use verify::Report;
pub use writer::{Outcome, Transaction, Writer};
