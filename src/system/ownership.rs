//! Whose a store's files are. They are private, so the owner could not open one that root has made.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, lchown};
use std::path::Path;

use anyhow::anyhow;

/// Whoever owns this file owns the store, even if the folder is a volume of root's.
pub const FORMAT_FILE: &str = "FORMAT";
const ROOT: u32 = 0;

/// Gives what root has made in a store to the store's owner. Other users can give nothing away.
pub fn hand_over(path: &Path) -> io::Result<()> {
    if !rustix::process::geteuid().is_root() {
        return Ok(());
    }
    let made = fs::symlink_metadata(path)?;
    let owner = owner_of(path.parent().unwrap_or(path))?;
    // A file with a second name is not one that this program has made.
    let is_linked = made.is_file() && made.nlink() > 1;
    if made.uid() != ROOT || owner.uid() == ROOT || is_linked {
        return Ok(());
    }
    lchown(path, Some(owner.uid()), Some(owner.gid()))
}

fn owner_of(folder: &Path) -> io::Result<Metadata> {
    match fs::symlink_metadata(folder.join(FORMAT_FILE)) {
        Ok(marker) if marker.uid() != ROOT => Ok(marker),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        _ => fs::metadata(folder.join(".")),
    }
}

pub fn unreadable(path: &Path, error: io::Error) -> anyhow::Error {
    failure(path, "read", error)
}

pub fn unwritable(path: &Path, error: io::Error) -> anyhow::Error {
    failure(path, "written", error)
}

fn failure(path: &Path, action: &str, error: io::Error) -> anyhow::Error {
    let advice = if error.kind() == ErrorKind::PermissionDenied { permission_advice(path) } else { String::new() };
    anyhow!("{} cannot be {action}: {error}{advice}", path.display())
}

/// Names the owner of the nearest thing that can be looked at.
pub fn permission_advice(path: &Path) -> String {
    let user = rustix::process::geteuid().as_raw();
    // What cannot be looked at lies within what can.
    let nearest = path.ancestors().find_map(|ancestor| Some((ancestor, fs::metadata(ancestor).ok()?.uid())));
    match nearest {
        Some((place, owner)) if owner != user => format!(
            ". {} belongs to user {owner}, and this is user {user}; run the command as the owner, or mend the \
             permissions with chown -R",
            place.display()
        ),
        _ => ". Check its permissions".to_owned(),
    }
}
