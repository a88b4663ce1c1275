//! A copy of some of a store's events, on which an import can be tried.

use anyhow::Result;

use super::event::{self, Encoded};
use super::key::Kind;
use super::list;
use super::snapshot::Snapshot;
use super::writer::Writer;

const BATCH_EVENTS: usize = 8192;

impl Snapshot {
    /// Fills an empty store with the events whose id and person `is_wanted` approves. It takes on the partitions.
    pub fn copy_excerpt(&self, target: &mut Writer, is_wanted: impl Fn(&str, &str) -> bool) -> Result<()> {
        let mut transaction = target.begin()?;
        transaction.restore(self.partitions(), None);
        let mut batch = Vec::new();
        list::each(&self.db, Kind::Log, 0..self.position(), |bytes| {
            let names = event::names(bytes)?;
            if is_wanted(names.id, names.person) {
                batch.push(Encoded::from(&event::record(bytes)?));
            }
            if batch.len() == BATCH_EVENTS {
                transaction.offer(&std::mem::take(&mut batch))?;
            }
            Ok(())
        })?;
        transaction.offer(&batch)?;
        transaction.commit()?;
        Ok(())
    }
}
