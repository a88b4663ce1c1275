//! A writer, from one transaction to the next.

use std::sync::Arc;

use anyhow::Result;

use super::state::State;
use super::transaction::Transaction;
use crate::base::partition::Partitions;
use crate::store::folder::Folder;
use crate::store::handle::Store;

pub struct Writer {
    store: Arc<Store>,
    run_events: usize,
    /// Absent while a transaction has it, and after one that did not commit.
    state: Option<State>,
}

impl Writer {
    pub fn new(store: &Arc<Store>, run_events: usize) -> Self {
        Self { store: store.clone(), run_events, state: None }
    }

    pub(in crate::store) fn folder(&self) -> &Folder {
        &self.store.folder
    }

    /// Waits for any other writer. Dropping the transaction takes back all that it did.
    pub fn begin(&mut self) -> Result<Transaction<'_>> {
        if self.state.is_none() {
            self.store.folder.raise_format()?;
        }
        Transaction::begin(&self.store, self.run_events, &mut self.state)
    }

    /// Makes the store that of these partitions, which it must be already unless it is empty.
    pub fn claim(&mut self, partitions: Option<Partitions>) -> Result<()> {
        let mut transaction = self.begin()?;
        if let Some(wanted) = partitions {
            transaction.claim(wanted)?;
        }
        transaction.commit()?;
        Ok(())
    }
}
