//! sled in this process.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError, RwLock, RwLockReadGuard};
use std::time::Duration;

use anyhow::{Result, anyhow};

use super::db::{Backend, Batch, Key, Lease, Right};
use super::{Folder, damaged, lock};
use crate::system::files::{self, Keeping};

/// Values are cut into pieces of this size. With larger ones sled's pages become files of their own, which it never
/// syncs, and its cache outgrows its limit.
const PIECE_BYTES: usize = 6000;
const CACHE_BYTES: u64 = 24 << 20;
/// sled reads all that was written since its last start when it starts. Above this much, that is done right away.
const SETTLE_BYTES: usize = 4 << 20;

pub struct Local {
    path: PathBuf,
    /// A value's pieces are read and replaced under this lock. It is empty once the store is closed.
    sled: RwLock<Option<sled::Db>>,
    written: AtomicUsize,
    leased: Mutex<Vec<Right>>,
    returned: Condvar,
    file_lock: File,
}

fn piece_key(Key(kind, first, second): Key, piece: u16) -> [u8; 19] {
    let mut bytes = [kind as u8; 19];
    bytes[1..9].copy_from_slice(&first.to_be_bytes());
    bytes[9..17].copy_from_slice(&second.to_be_bytes());
    bytes[17..].copy_from_slice(&piece.to_be_bytes());
    bytes
}

/// The first piece ends in the number of pieces.
fn split_count(first: &[u8]) -> (&[u8], u16) {
    first.split_last_chunk().map_or((first, 1), |(bytes, count)| (bytes, u16::from_be_bytes(*count)))
}

/// sled panics on some damaged files.
fn guarded<T>(work: impl FnOnce() -> sled::Result<T>) -> Result<T> {
    use std::io::ErrorKind::{InvalidData, InvalidInput, NotFound, UnexpectedEof};
    match crate::system::guard::catch(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(sled::Error::Io(error)))
            if !matches!(error.kind(), InvalidData | InvalidInput | NotFound | UnexpectedEof) =>
        {
            Err(anyhow!(
                "the store cannot be written or read: {error}. If the disk is full, make room and start again; nothing acknowledged is lost"
            ))
        }
        Ok(Err(sled::Error::Corruption { .. })) => Err(damaged("sled finds a wrong checksum")),
        Ok(Err(error)) => Err(damaged(format_args!("sled reports: {error}"))),
        Err(panic) => Err(damaged(format_args!("sled gives up: {panic}"))),
    }
}

fn open_sled(path: &Path) -> Result<sled::Db> {
    // The threads of a sled that was just closed may hold its file a little longer.
    for _ in 0..500 {
        if File::open(path.join("db")).map_or(true, |file| file.try_lock().is_ok()) {
            break;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    let sled = guarded(|| sled::Config::new().path(path).cache_capacity(CACHE_BYTES).flush_every_ms(None).open())?;
    for entry in fs::read_dir(path)?.flatten() {
        let _ = fs::set_permissions(
            entry.path(),
            Permissions::from_mode(if entry.path().is_dir() { 0o700 } else { 0o600 }),
        );
    }
    Ok(sled)
}

impl Local {
    pub fn open(folder: &Folder, file_lock: File) -> Result<Self> {
        let (path, is_new) = (folder.sled(), !folder.sled().exists());
        if is_new {
            // sled does not survive a stop while it writes its first files, so they are made aside.
            let draft = files::draft_folder(&path, Keeping::Store)?;
            let sled = open_sled(draft.path())?;
            guarded(|| sled.flush())?;
            drop(sled);
            files::below(draft.path())?.iter().try_for_each(|name| files::sync(&draft.path().join(name)))?;
            fs::rename(draft.path(), &path)?;
            files::sync(folder.path())?;
        }
        let sled = RwLock::new(Some(open_sled(&path)?));
        Ok(Self {
            path,
            sled,
            written: AtomicUsize::new(0),
            leased: Mutex::default(),
            returned: Condvar::new(),
            file_lock,
        })
    }

    fn with<T>(sled: Option<&sled::Db>, work: impl FnOnce(&sled::Db) -> sled::Result<T>) -> Result<T> {
        let sled = sled.ok_or_else(|| anyhow!("the store has been closed"))?;
        guarded(|| work(sled))
    }

    fn read(&self) -> RwLockReadGuard<'_, Option<sled::Db>> {
        self.sled.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sets a value, or removes it if it is empty.
    fn set(&self, key: Key, value: &[u8]) -> Result<()> {
        let count = value.chunks(PIECE_BYTES).len() as u16;
        let end = count.to_be_bytes();
        let pieces = (0..count)
            .zip(value.chunks(PIECE_BYTES))
            .map(|(piece, bytes)| (piece_key(key, piece), [bytes, if piece == 0 { &end } else { &[] }].concat()));
        let old_count = Self::with(self.read().as_ref(), |sled| {
            Ok(sled.get(piece_key(key, 0))?.map_or(0, |first| split_count(&first).1))
        })?;
        if old_count == 0 || (old_count, count) == (1, 1) {
            // The first piece makes the value visible, so it goes last, and no reader has to wait.
            Self::with(self.read().as_ref(), |sled| {
                pieces.rev().try_for_each(|(key, bytes)| sled.insert(key, bytes).map(drop))
            })?;
        } else {
            let mut batch = sled::Batch::default();
            pieces.for_each(|(key, bytes)| batch.insert(&key, bytes));
            (count..old_count).for_each(|piece| batch.remove(&piece_key(key, piece)));
            Self::with(self.sled.write().unwrap_or_else(PoisonError::into_inner).as_ref(), |sled| {
                sled.apply_batch(batch)
            })?;
        }
        self.written.fetch_add(value.len(), Ordering::Relaxed);
        // sled's cache learns of a page only when it is read, and would keep written ones for ever.
        Self::with(self.read().as_ref(), |sled| {
            (0..count).try_for_each(|piece| sled.get(piece_key(key, piece)).map(drop))
        })
    }

    /// sled's own flush leaves the data in the disk's cache, and does not touch the files of large pages.
    fn sync(&self) -> Result<()> {
        let sled = self.read().clone();
        Self::with(sled.as_ref(), |sled| {
            sled.flush()?;
            let blobs = self.path.join("blobs");
            for blob in fs::read_dir(&blobs)? {
                // sled may have removed it meanwhile.
                File::open(blob?.path()).map_or(Ok(()), |file| file.sync_all())?;
            }
            Ok(files::sync(&self.path.join("db")).and_then(|()| files::sync(&blobs))?)
        })
    }

    pub fn close(&self, settle: bool) -> Result<()> {
        let Some(sled) = self.sled.write().unwrap_or_else(PoisonError::into_inner).take() else { return Ok(()) };
        guarded(|| sled.flush())?;
        drop(sled);
        if settle && self.written.load(Ordering::Relaxed) > SETTLE_BYTES {
            // The start writes a snapshot of where each page is, so the pages must be on disk before it.
            files::sync(&self.path.join("db"))?;
            open_sled(&self.path)?;
        }
        Ok(self.file_lock.unlock()?)
    }
}

impl Backend for Local {
    fn get(&self, key: Key) -> Result<Option<Vec<u8>>> {
        Self::with(self.read().as_ref(), |sled| {
            let Some(first) = sled.get(piece_key(key, 0))? else { return Ok(None) };
            let (bytes, count) = split_count(&first);
            let mut value = Vec::with_capacity(usize::from(count) * PIECE_BYTES);
            value.extend_from_slice(bytes);
            for piece in 1..count {
                let Some(bytes) = sled.get(piece_key(key, piece))? else { return Ok(None) };
                value.extend_from_slice(&bytes);
            }
            Ok(Some(value))
        })
    }

    fn lease(self: Arc<Self>, right: Right) -> Result<Box<dyn Lease>> {
        self.returned
            .wait_while(lock(&self.leased), |leased| leased.contains(&right))
            .unwrap_or_else(PoisonError::into_inner)
            .push(right);
        Ok(Box::new(LocalLease(self, right)))
    }
}

struct LocalLease(Arc<Local>, Right);

impl Lease for LocalLease {
    fn write(&mut self, batch: Batch, sync: bool) -> Result<()> {
        batch.into_iter().try_for_each(|(key, value)| self.0.set(key, &value.unwrap_or_default()))?;
        if sync { self.0.sync() } else { Ok(()) }
    }
}

impl Drop for LocalLease {
    fn drop(&mut self) {
        lock(&self.0.leased).retain(|right| *right != self.1);
        self.0.returned.notify_all();
    }
}
