//! Fills an empty store from another one's log.

use anyhow::{Result, ensure};

use super::commit::Commit;
use super::erased::copy_erasures;
use super::event::{self, Encoded};
use super::handle::Store;
use super::key::Kind;
use super::list;
use super::snapshot::Snapshot;
use super::writer::{Transaction, Writer};
use crate::system::parallel::Progress;

const BATCH_EVENTS: usize = 8192;

impl Store {
    /// Copies the events whose id and person `is_wanted` approves, the partitions and the erasures, so that an import
    /// can be tried.
    pub fn copy_excerpt(&self, target: &mut Writer, is_wanted: impl Fn(&str, &str) -> bool) -> Result<()> {
        copy_erasures(&self.folder, target.folder())?;
        let snapshot = self.snapshot()?;
        let mut transaction = target.begin()?;
        transaction.restore(snapshot.partitions(), None);
        snapshot.copy_events(&mut transaction, &|_, _| {}, is_wanted)?;
        transaction.commit()?;
        Ok(())
    }
}

impl Snapshot {
    /// With the times of arrival, the refusals and the cursor. Returns the log position.
    pub(super) fn copy_whole(&self, target: &mut Writer, progress: Progress<'_>) -> Result<u64> {
        let mut transaction = target.begin()?;
        transaction.restore(self.partitions(), self.cursor().cloned());
        transaction.keep_id(self.store_id());
        self.copy_events(&mut transaction, progress, |_, _| true)?;
        Commit::each(&self.db, self.head.commits, |commit| transaction.note(commit))?;
        for refusal in self.refusals(usize::MAX) {
            transaction.refuse(&refusal?)?;
        }
        let position = transaction.commit()?;
        ensure!(position == self.position(), "the log gives {position} events in place of {}", self.position());
        Ok(position)
    }

    fn copy_events(
        &self,
        transaction: &mut Transaction<'_>,
        progress: Progress<'_>,
        is_wanted: impl Fn(&str, &str) -> bool,
    ) -> Result<()> {
        let mut batch = Vec::new();
        let mut done = 0;
        list::each(&self.db, Kind::Log, 0..self.position(), |bytes| {
            done += 1;
            let names = event::names(bytes)?;
            if is_wanted(names.id, names.person) {
                batch.push(Encoded::checked(bytes)?);
            }
            if batch.len() == BATCH_EVENTS {
                transaction.offer(&std::mem::take(&mut batch))?;
                progress(done, self.position() as usize);
            }
            Ok(())
        })?;
        transaction.offer(&batch)?;
        Ok(())
    }
}
