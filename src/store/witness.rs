//! The last commit, noted outside sled, which answers some damage by silently going back to an earlier state.

use std::fs::OpenOptions;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use anyhow::{Result, bail};

use super::damage::damaged;
use super::folder::Folder;
use super::head::Head;
use crate::system::absence::read_if_present;
use crate::system::files;
use crate::system::ownership::unwritable;

pub fn path(folder: &Folder) -> PathBuf {
    folder.path().join("acknowledged")
}

pub fn note(folder: &Folder, head: &Head) -> Result<()> {
    let path = path(folder);
    let line = format!("{:20} {:20} {:20}\n", head.commits, head.position, head.foreign);
    let file = files::open_in_store(&path, OpenOptions::new().write(true))?;
    file.write_all_at(line.as_bytes(), 0).map_err(|error| unwritable(&path, error))
}

/// The commits, the log position and the partitions that are known to have been on disk.
pub fn last(folder: &Folder) -> Result<Option<Head>> {
    Ok(read_if_present(&path(folder))?.and_then(|bytes| parse(&bytes)))
}

fn parse(bytes: &[u8]) -> Option<Head> {
    let mut numbers = str::from_utf8(bytes).ok()?.split_whitespace().map(str::parse);
    let mut next = || numbers.next()?.ok();
    let commits = next()?;
    let position = next()?;
    let foreign = next()?;
    Some(Head { commits, position, foreign, ..Head::default() })
}

pub fn check(folder: &Folder, head: &Head) -> Result<()> {
    let path = path(folder);
    let bytes = read_if_present(&path)?.unwrap_or_default();
    // The file is not synced, so after a crash it may be missing, empty or all zeros. Then nothing is known.
    if bytes.iter().all(|&byte| byte == 0) {
        return Ok(());
    }
    let Some(Head { commits, position, .. }) = parse(&bytes) else {
        bail!("{} is not what bestand wrote; delete it, and run `bestand verify`", path.display());
    };
    if commits > head.commits {
        return Err(damaged(format_args!("it has gone back to {} events, but {position} were stored", head.position)));
    }
    Ok(())
}
