//! Puts a restored or rebuilt store in the place of the old one.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::folder::Folder;
use crate::base::partition::Partitions;
use crate::system::files::{self, Keeping};

/// A store that is built inside another one's folder, and takes its place only when it is complete.
pub struct Replacement {
    folder: Folder,
    draft: tempfile::TempDir,
    _lock: File,
}

/// What a [`Replacement`] has replaced.
pub struct Replaced {
    pub previous_position: Option<u64>,
    pub previous_files: Option<PathBuf>,
    /// Files of sealed years and runs that the new store has with other content.
    pub displaced: Vec<String>,
}

impl Replacement {
    pub fn begin(path: &Path) -> Result<Self> {
        let folder = Folder::unchecked(path);
        if !folder.has_marker()? {
            folder.create()?;
        }
        let lock = folder
            .try_lock()?
            .with_context(|| format!("the store {} is in use; stop `bestand serve` first", path.display()))?;
        Ok(Self { draft: files::draft_folder(&folder.sled(), Keeping::Store)?, folder, _lock: lock })
    }

    pub fn previous_partitions(&self) -> Option<Partitions> {
        self.folder.witnessed().map(|head| head.partitions())
    }

    /// Where to build the new store.
    pub fn path(&self) -> &Path {
        self.draft.path()
    }

    /// The old store's sealed years and runs stay. Where the new one has another file of the same name, the old one
    /// goes aside with the old sled.
    pub fn finish(self) -> Result<Replaced> {
        let old = &self.folder;
        let new = Folder::unchecked(self.draft.path());
        let now = chrono::Utc::now().format("%Y%m%dT%H%M%S%.3fZ");
        let aside = old.path().join(format!("replaced-{now}"));
        let witness = new.witness_bytes()?;
        old.raise_format()?;
        let displaced = move_papers(&new, old, &aside)?;
        let previous_position = old.witnessed().map(|head| head.position);
        if old.sled().exists() {
            move_to(&old.sled(), &aside.join("sled"))?;
        }
        fs::rename(new.sled(), old.sled())?;
        files::write(&old.witness_file(), &witness, Keeping::Store)?;
        Ok(Replaced { previous_position, previous_files: aside.exists().then_some(aside), displaced })
    }
}

/// Returns the names of the old files that went aside.
fn move_papers(new: &Folder, old: &Folder, aside: &Path) -> Result<Vec<String>> {
    let mut displaced = Vec::new();
    for name in new.papers()? {
        let source = new.path().join(&name);
        let target = old.path().join(&name);
        if target.exists() && !has_hash(&target, &hash(&source)?) {
            move_to(&target, &aside.join(&name))?;
            displaced.push(name);
        }
        move_to(&source, &target)?;
    }
    Ok(displaced)
}

fn hash(path: &Path) -> Result<String> {
    Ok(files::sha256(files::open(path)?)?)
}

/// An old file that cannot be read counts as different, so that a damaged store can be replaced.
fn has_hash(path: &Path, expected: &str) -> bool {
    hash(path).is_ok_and(|found| found == expected)
}

fn move_to(from: &Path, to: &Path) -> Result<()> {
    files::create_folder(files::parent(to), Keeping::Store)?;
    Ok(fs::rename(from, to)?)
}
