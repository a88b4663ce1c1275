//! Tells a file that is not there from one that cannot be used. Only "not found" means absent.

use std::fs::{self, DirEntry};
use std::io::{self, ErrorKind};
use std::path::Path;

use anyhow::Result;

use super::ownership::unreadable;

/// Nothing if the file or folder does not exist; every other error stays one.
pub fn if_present<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// A link that leads nowhere exists, since its volume may only be unmounted.
pub fn exists(path: &Path) -> Result<bool> {
    let metadata = if_present(fs::symlink_metadata(path)).map_err(|error| unreadable(path, error))?;
    Ok(metadata.is_some())
}

pub fn read_if_present(path: &Path) -> Result<Option<Vec<u8>>> {
    if_present(fs::read(path)).map_err(|error| unreadable(path, error))
}

/// A folder that does not exist has none.
pub fn entries(folder: &Path) -> Result<Vec<DirEntry>> {
    if !exists(folder)? {
        return Ok(Vec::new());
    }
    fs::read_dir(folder).and_then(Iterator::collect).map_err(|error| unreadable(folder, error))
}
