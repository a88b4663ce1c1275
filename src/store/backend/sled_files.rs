//! Creates, opens and syncs sled's files, and puts its failures into words.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::PermissionsExt;
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, anyhow};

use crate::store::damage::damaged;
use crate::store::folder::Folder;
use crate::system::absence::if_present;
use crate::system::ownership::hand_over;
use crate::system::{files, guard};

const CACHE_BYTES: u64 = 24 << 20;

/// sled panics on some damaged files.
pub fn guarded<T>(work: impl FnOnce() -> sled::Result<T>) -> Result<T> {
    match guard::catch(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(sled::Error::Io(error))) if !shows_damage(&error) => Err(anyhow!(
            "the store cannot be written or read: {error}. {}; nothing acknowledged is lost",
            advice(&error)
        )),
        Ok(Err(sled::Error::Corruption { .. })) => Err(damaged("sled finds a wrong checksum")),
        Ok(Err(error)) => Err(damaged(format_args!("sled reports: {error}"))),
        Err(panic) => Err(damaged(format_args!("sled gives up: {panic}"))),
    }
}

fn advice(error: &io::Error) -> &'static str {
    // sled passes some errors on as text, without their number.
    if error.to_string().contains("Too many open files") {
        "Raise the limit of open files and start again"
    } else if error.kind() == ErrorKind::PermissionDenied {
        "Run the command as the store's owner, or give all of the store's files to that user with chown -R"
    } else if error.kind() == ErrorKind::ReadOnlyFilesystem {
        "Mount its volume for writing and start again"
    } else {
        "If the disk is full, make room and start again"
    }
}

fn shows_damage(error: &io::Error) -> bool {
    use ErrorKind::{InvalidData, InvalidInput, NotFound, UnexpectedEof};
    matches!(error.kind(), InvalidData | InvalidInput | NotFound | UnexpectedEof)
}

/// sled does not survive a stop while it writes its first files, so they are made aside.
pub fn create(folder: &Folder) -> Result<()> {
    let draft = folder.scratch()?;
    let sled = open(draft.path())?;
    guarded(|| sled.flush())?;
    drop(sled);
    for name in files::below(draft.path())? {
        files::sync(&draft.path().join(name))?;
    }
    files::sync(draft.path())?;
    fs::rename(draft.path(), folder.sled())?;
    Ok(files::sync(folder.path())?)
}

pub fn open(path: &Path) -> Result<sled::Db> {
    wait_until_free(path);
    prepare_snapshot(path)?;
    let config = || sled::Config::new().path(path).cache_capacity(CACHE_BYTES).flush_every_ms(None);
    // Even a start that fails may have made files.
    let opened = guarded(|| config().open());
    let made_private = make_private(path);
    let sled = opened?;
    made_private?;
    Ok(sled)
}

/// At its start, sled writes a snapshot of where each page is.
///
/// So the pages must be on disk before it. And sled would take one that a kill or a full disk has cut short for its
/// latest, and report damage, although the one before is whole.
fn prepare_snapshot(path: &Path) -> Result<()> {
    guarded(|| {
        if_present(files::sync(&path.join("db")))?;
        for entry in fs::read_dir(path)? {
            let file = entry?.path();
            if files::extension(&file) == "generating" {
                fs::remove_file(file)?;
            }
        }
        Ok(())
    })
}

/// The threads of a sled that was just closed may hold its file a little longer.
fn wait_until_free(path: &Path) {
    for _ in 0..500 {
        // A new sled has no file yet, and sled reports any other reason why it does not open.
        let is_held = File::open(path.join("db")).is_ok_and(|file| file.try_lock().is_err());
        if !is_held {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn make_private(path: &Path) -> io::Result<()> {
    for entry in fs::read_dir(path)? {
        let path = entry?.path();
        hand_over(&path)?;
        let mode = if path.is_dir() { 0o700 } else { 0o600 };
        // Some file systems have no modes, and sled's folder was created private.
        let _ = fs::set_permissions(path, Permissions::from_mode(mode));
    }
    Ok(())
}

/// sled's own flush leaves the data in the disk's cache, and does not touch the files of large pages.
pub fn sync(path: &Path) -> io::Result<()> {
    let blobs = path.join("blobs");
    for blob in fs::read_dir(&blobs)? {
        let blob = blob?.path();
        // sled may have removed it meanwhile.
        if_present(hand_over(&blob).and_then(|()| files::sync(&blob)))?;
    }
    files::sync(&path.join("db"))?;
    files::sync(&blobs)
}
