//! An open store, whether this process holds it or a service does.

use std::fs::File;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::backend::{Local, Remote, Settling};
use super::db::Db;
use super::erased::{Erased, erasure_folders};
use super::folder::{Absent, Folder};
use super::snapshot::Snapshot;
use super::{incoming, witness};
use crate::system::locks::lock;

/// How long a command waits for another one that has the store open.
const PATIENCE: Duration = Duration::from_secs(15 * 60);

pub struct Store {
    pub folder: Folder,
    pub(super) db: Db,
    /// Absent if the store is reached through the service.
    local: Option<Arc<Local>>,
    latest: Mutex<Option<Arc<Snapshot>>>,
    /// Read on first use. Nothing is erased while the store is open.
    erased: OnceLock<Erased>,
}

impl Store {
    /// Opens the store, or goes through the service that holds it.
    pub fn open(path: &Path, absent: Absent) -> Result<Arc<Self>> {
        let folder = Folder::prepare(path, absent)?;
        let start = Instant::now();
        let mut has_told = false;
        loop {
            if let Some(file_lock) = folder.try_lock()? {
                incoming::tidy(&folder)?;
                return Self::in_this_process(folder, Some(file_lock)).map(Arc::new);
            }
            if let Some(remote) = Remote::connect(&folder)? {
                return Ok(Arc::new(Self::new(folder, Db::new(Arc::new(remote)), None)));
            }
            if start.elapsed() > PATIENCE {
                let minutes = PATIENCE.as_secs() / 60;
                bail!("another command has had the store {} open for {minutes} minutes", path.display());
            }
            if !has_told && start.elapsed() > Duration::from_secs(2) {
                tracing::info!("waiting for another command that has the store open");
                has_told = true;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// Without `file_lock`, the caller has the lock.
    pub(super) fn in_this_process(folder: Folder, file_lock: Option<File>) -> Result<Self> {
        let local = Arc::new(Local::open(&folder, file_lock)?);
        let db = Db::new(local.clone());
        witness::check(&folder, &db.head()?)?;
        Ok(Self::new(folder, db, Some(local)))
    }

    fn new(folder: Folder, db: Db, local: Option<Arc<Local>>) -> Self {
        Self { folder, db, local, latest: Mutex::default(), erased: OnceLock::new() }
    }

    pub(super) fn erased(&self) -> Result<&Erased> {
        if let Some(erased) = self.erased.get() {
            return Ok(erased);
        }
        let erased = Erased::load(&erasure_folders(&self.folder)?)?;
        Ok(self.erased.get_or_init(|| erased))
    }

    /// Whether a service holds it, and may be storing events meanwhile.
    pub fn is_shared(&self) -> bool {
        self.local.is_none()
    }

    /// The committed events. It stays the same while more arrive.
    pub fn snapshot(&self) -> Result<Arc<Snapshot>> {
        let mut latest = lock(&self.latest);
        if !self.is_shared()
            && let Some(snapshot) = &*latest
        {
            return Ok(snapshot.clone());
        }
        let snapshot = Arc::new(Snapshot::new(self.db.clone(), self.db.head()?, None));
        *latest = Some(snapshot.clone());
        Ok(snapshot)
    }

    /// Shows readers a commit of this process.
    pub(super) fn set_snapshot(&self, snapshot: Snapshot) {
        let previous = lock(&self.latest).replace(Arc::new(snapshot));
        // Freeing an old tail takes a while, so it happens outside the lock, for which queries wait.
        drop(previous);
    }

    /// Makes the next reader load what another process has committed.
    pub(super) fn forget_snapshot(&self) {
        *lock(&self.latest) = None;
    }

    /// Writes everything out and gives the store up.
    pub fn close(&self, settling: Settling) -> Result<()> {
        match &self.local {
            Some(local) => local.close(settling),
            None => Ok(()),
        }
    }
}
