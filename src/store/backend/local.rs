//! sled in this process.

use std::fs::File;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError, RwLock};
use std::time::Duration;

use anyhow::{Result, anyhow};

use super::access::{Backend, Batch, Lease, Right};
use super::pieces::{self, piece_key};
use super::sled_files::{self, guarded};
use crate::store::folder::Folder;
use crate::store::key::Key;
use crate::system::absence::exists;
use crate::system::locks::{lock, read_lock, write_lock};

/// sled reads all that was written since its last start when it starts. Above this much, that is done right away.
const SETTLE_BYTES: usize = 4 << 20;

/// When a store that is being closed spends the time to read what was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Settling {
    /// So that the next start is quick.
    Now,
    AtNextStart,
}

pub struct Local {
    path: PathBuf,
    /// A value's pieces are read and replaced under this lock. It is empty once the store is closed.
    sled: RwLock<Option<sled::Db>>,
    written: AtomicUsize,
    leased: Mutex<Vec<Right>>,
    returned: Condvar,
    /// Absent if the caller keeps the store locked.
    file_lock: Option<File>,
}

fn if_open<T>(sled: Option<&sled::Db>, work: impl FnOnce(&sled::Db) -> sled::Result<T>) -> Result<T> {
    let sled = sled.ok_or_else(|| anyhow!("the store has been closed"))?;
    guarded(|| work(sled))
}

impl Local {
    pub fn open(folder: &Folder, file_lock: Option<File>) -> Result<Self> {
        let path = folder.sled();
        if !exists(&path)? {
            sled_files::create(folder)?;
        }
        let sled = RwLock::new(Some(sled_files::open(&path)?));
        Ok(Self {
            path,
            sled,
            written: AtomicUsize::new(0),
            leased: Mutex::default(),
            returned: Condvar::new(),
            file_lock,
        })
    }

    fn beside_readers<T>(&self, work: impl FnOnce(&sled::Db) -> sled::Result<T>) -> Result<T> {
        if_open(read_lock(&self.sled).as_ref(), work)
    }

    /// Sets a value, or removes it if it is empty.
    fn set(&self, key: Key, value: &[u8]) -> Result<()> {
        let count = pieces::count(value);
        let old_count = self.beside_readers(|sled| pieces::stored_count(sled, key))?;
        if old_count == 0 || (old_count == 1 && count == 1) {
            self.insert(key, value)?;
        } else {
            self.replace(key, value, old_count)?;
        }
        self.written.fetch_add(value.len(), Ordering::Relaxed);
        self.tell_cache(key, count)
    }

    /// The first piece makes the value visible, so it goes last, and no reader has to wait.
    fn insert(&self, key: Key, value: &[u8]) -> Result<()> {
        self.beside_readers(|sled| {
            for piece in pieces::cut(key, value).rev() {
                sled.insert(piece.key, piece.bytes)?;
            }
            Ok(())
        })
    }

    /// Readers wait, so that none gets old and new pieces together.
    fn replace(&self, key: Key, value: &[u8], old_count: u16) -> Result<()> {
        let mut batch = sled::Batch::default();
        for piece in pieces::cut(key, value) {
            batch.insert(&piece.key, piece.bytes);
        }
        for surplus in pieces::count(value)..old_count {
            batch.remove(&piece_key(key, surplus));
        }
        if_open(write_lock(&self.sled).as_ref(), |sled| sled.apply_batch(batch))
    }

    /// sled's cache learns of a page only when it is read, and would keep written ones for ever.
    fn tell_cache(&self, key: Key, count: u16) -> Result<()> {
        self.beside_readers(|sled| {
            for piece in 0..count {
                sled.get(piece_key(key, piece))?;
            }
            Ok(())
        })
    }

    fn sync(&self) -> Result<()> {
        let sled = read_lock(&self.sled).clone();
        if_open(sled.as_ref(), |sled| {
            sled.flush()?;
            Ok(sled_files::sync(&self.path)?)
        })
    }

    pub fn close(&self, settling: Settling) -> Result<()> {
        let Some(sled) = write_lock(&self.sled).take() else { return Ok(()) };
        guarded(|| sled.flush())?;
        drop(sled);
        if settling == Settling::Now && self.written.load(Ordering::Relaxed) > SETTLE_BYTES {
            sled_files::open(&self.path)?;
        }
        Ok(self.file_lock.as_ref().map_or(Ok(()), File::unlock)?)
    }
}

impl Backend for Local {
    fn get(&self, key: Key) -> Result<Option<Vec<u8>>> {
        self.beside_readers(|sled| pieces::join(sled, key))
    }

    fn lease(self: Arc<Self>, right: Right, patience: Duration) -> Result<Option<Box<dyn Lease>>> {
        let waited = self.returned.wait_timeout_while(lock(&self.leased), patience, |leased| leased.contains(&right));
        let (mut leased, wait) = waited.unwrap_or_else(PoisonError::into_inner);
        if wait.timed_out() {
            return Ok(None);
        }
        leased.push(right);
        drop(leased);
        Ok(Some(Box::new(LocalLease { local: self, right })))
    }
}

struct LocalLease {
    local: Arc<Local>,
    right: Right,
}

impl Lease for LocalLease {
    fn write(&mut self, batch: Batch, sync: bool) -> Result<()> {
        for change in batch {
            self.local.set(change.key, &change.value.unwrap_or_default())?;
        }
        if sync { self.local.sync() } else { Ok(()) }
    }
}

impl Drop for LocalLease {
    fn drop(&mut self) {
        lock(&self.local.leased).retain(|right| *right != self.right);
        self.local.returned.notify_all();
    }
}
