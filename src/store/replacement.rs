//! A restored, rebuilt or erased store, while it is being built.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::backend::Settling;
use super::erased::copy_erasures;
use super::folder::{Absent, Folder};
use super::handle::Store;
use super::incoming::{self, ASIDE, Orders};
use super::witness;
use super::writer::Writer;
use crate::base::partition::Partitions;
use crate::system::absence::exists;
use crate::system::parallel::Progress;

/// A store that is built inside another one's folder, and takes its place only when it is complete.
pub struct Replacement {
    pub old: Folder,
    /// It starts with the old store's erasures, so that nobody comes back.
    pub new: Folder,
    draft: tempfile::TempDir,
    _lock: File,
}

/// What a [`Replacement`] has replaced.
pub struct Replaced {
    pub previous_position: Option<u64>,
    pub previous_files: Option<PathBuf>,
    /// Papers that the new store has with other content.
    pub displaced: Vec<String>,
}

impl Replacement {
    pub fn begin(path: &Path) -> Result<Self> {
        let old = Folder::unchecked(path);
        if !old.has_marker()? {
            old.create()?;
        }
        let lock = old
            .try_lock()?
            .with_context(|| format!("the store {} is in use; stop `bestand serve` first", path.display()))?;
        incoming::tidy(&old)?;
        let draft = old.scratch()?;
        let new = Folder::prepare(draft.path(), Absent::Create)?;
        copy_erasures(&old, &new)?;
        Ok(Self { old, new, draft, _lock: lock })
    }

    pub fn previous_partitions(&self) -> Result<Option<Partitions>> {
        Ok(witness::last(&self.old)?.map(|head| head.partitions()))
    }

    /// It must be closed before the replacement is finished.
    pub fn open_old(&self) -> Result<Arc<Store>> {
        Store::in_this_process(self.old.clone(), None).map(Arc::new)
    }

    /// Gives the new store the old one's log, without what is erased, and closes both. Returns the log position.
    pub fn copy_log(&self, old: &Store, run_events: usize, progress: Progress<'_>) -> Result<u64> {
        let new = Store::open(self.new.path(), Absent::Refuse)?;
        let position = old.snapshot()?.copy_whole(&mut Writer::new(&new, run_events), progress)?;
        old.close(Settling::AtNextStart)?;
        new.close(Settling::Now)?;
        Ok(position)
    }

    /// The old store goes aside.
    pub fn finish(self) -> Result<Replaced> {
        let previous_position = witness::last(&self.old)?.map(|head| head.position);
        let aside = self.take_over(None)?;
        Ok(Replaced {
            previous_position,
            displaced: Folder::unchecked(&aside).papers()?,
            previous_files: exists(&aside)?.then_some(aside),
        })
    }

    /// These papers, the old store and all that went aside before are deleted.
    pub fn finish_erasing(self, papers: Vec<String>) -> Result<()> {
        self.take_over(Some(papers))?;
        Ok(())
    }

    /// Returns the folder for what goes aside.
    fn take_over(&self, erases: Option<Vec<String>>) -> Result<PathBuf> {
        let now = chrono::Utc::now().format("%Y%m%dT%H%M%S%.3fZ");
        let orders = Orders { aside: format!("{ASIDE}{now}"), erases };
        incoming::decide(&self.old, self.draft.path(), &orders)?;
        incoming::complete(&self.old)?;
        Ok(self.old.path().join(orders.aside))
    }
}
