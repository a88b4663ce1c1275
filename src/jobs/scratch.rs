//! A store that lasts for one command, in which files are imported on trial.

use std::ops::ControlFlow;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashSet;
use xxhash_rust::xxh3::xxh3_64;

use crate::cover::Field;
use crate::input::{EventFile, Hints, Source};
use crate::store::{Absent, Store, Writer};
use crate::valuation::likeness;

pub struct Scratch {
    pub writer: Writer,
    pub store: Arc<Store>,
    /// Last, so that it is deleted after the store has closed.
    _folder: tempfile::TempDir,
}

impl Scratch {
    pub fn new(run_events: usize) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let store = Store::open(folder.path(), Absent::Create)?;
        Ok(Self { writer: Writer::new(&store, run_events), store, _folder: folder })
    }

    /// Copies all that bears on these files: the events with their ids, and those of their persons and of any with a
    /// like id. An import then ends here as it would in the real store.
    pub fn prepare<'s>(
        &mut self,
        real: &Store,
        sources: impl Iterator<Item = &'s Source>,
        hints: &Hints,
    ) -> Result<()> {
        let hash = |id: &str| xxh3_64(id.as_bytes());
        let mut ids = HashSet::default();
        let mut persons = HashSet::default();
        for source in sources {
            // Faults are met again, and reported, by the import.
            let _reported_later = EventFile::read(source, hints, &mut |_, record| {
                if let Ok(record) = record {
                    ids.insert(hash(record.name(Field::Id)));
                    persons.insert(likeness(record.name(Field::Person)));
                }
                ControlFlow::Continue(())
            });
        }
        real.copy_excerpt(&mut self.writer, |id, person| ids.contains(&hash(id)) || persons.contains(&likeness(person)))
    }
}
