//! The store: an append-only log of events in sled, and what is derived from it.
//!
//! sled is slow with many small keys, so everything is packed into blocks. The log is in the order of arrival. Each
//! stretch of it is written once more as a *run*, sorted by person; the events since the last run, the *tail*, are
//! indexed in memory. One value, the *head*, says how much of all this is committed.

mod backup;
mod codec;
mod db;
mod folder;
mod ids;
mod layer;
mod list;
mod local;
mod remote;
mod snapshot;
mod tail;
#[cfg(test)]
mod tests;
mod verify;
mod view;
mod writer;

pub use backup::restore;
pub use codec::{Cursor, Encoded, Refusal};
pub use folder::{Folder, Replaced, Replacement};
pub use snapshot::{Person, Snapshot};
pub use verify::Report;
pub use view::{Day, Rulebook, Views};
pub use writer::{Outcome, Transaction, Writer};

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use db::Db;
use local::Local;
use remote::Remote;

/// How long a command waits for another one that has the store open.
const PATIENCE: Duration = Duration::from_secs(15 * 60);

/// What a command does if the store does not exist.
#[derive(Clone, Copy, PartialEq)]
pub enum Absent {
    Create,
    Refuse,
}

pub struct Store {
    pub folder: Folder,
    db: Db,
    /// Absent if the store is reached through the service.
    local: Option<Arc<Local>>,
    latest: Mutex<Option<Arc<Snapshot>>>,
}

/// None of the store's locks guards a state that a panic could leave half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn damaged(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow::anyhow!(
        "the store is damaged: {cause}. `bestand restore BACKUP` brings back a backup, and `bestand rebuild` reads the stream again; \
         both keep the damaged files"
    )
}

impl Store {
    /// Opens the store, or goes through the service that holds it.
    pub fn open(path: &Path, absent: Absent) -> Result<Arc<Self>> {
        let (folder, start, mut told) = (Folder::prepare(path, absent)?, Instant::now(), false);
        loop {
            if let Some(lock) = folder.try_lock()? {
                folder.remove_drafts();
                let local = Arc::new(Local::open(&folder, lock)?);
                let store = Self { db: Db::new(local.clone()), folder, local: Some(local), latest: Mutex::default() };
                store.folder.check_witness(&store.db.head()?)?;
                return Ok(Arc::new(store));
            }
            if let Some(remote) = Remote::connect(&folder)? {
                return Ok(Arc::new(Self {
                    db: Db::new(Arc::new(remote)),
                    folder,
                    local: None,
                    latest: Mutex::default(),
                }));
            }
            if start.elapsed() > PATIENCE {
                bail!(
                    "another command has had the store {} open for {} minutes",
                    path.display(),
                    PATIENCE.as_secs() / 60
                );
            }
            if !told && start.elapsed() > Duration::from_secs(2) {
                tracing::info!("waiting for another command that has the store open");
                told = true;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// Whether a service holds it, and may be storing events meanwhile.
    pub fn is_shared(&self) -> bool {
        self.local.is_none()
    }

    /// Lets other commands reach the store through this process.
    pub fn share(self: &Arc<Self>) -> Result<()> {
        if self.is_shared() {
            bail!("another `bestand serve` already holds the store {}", self.folder.path().display());
        }
        remote::listen(self)
    }

    /// The committed events. It stays the same while more arrive.
    pub fn snapshot(&self) -> Result<Arc<Snapshot>> {
        let mut latest = lock(&self.latest);
        match &*latest {
            Some(snapshot) if self.local.is_some() => Ok(snapshot.clone()),
            _ => Ok(latest.insert(Arc::new(Snapshot::new(self.db.clone(), self.db.head()?, None))).clone()),
        }
    }

    /// Writes everything out and gives the store up. With `settle`, it spends some time so that the next start is quick.
    pub fn close(&self, settle: bool) -> Result<()> {
        self.local.as_ref().map_or(Ok(()), |local| local.close(settle))
    }
}
