//! Reads the whole store, and checks everything derived against the log.

use anyhow::Result;
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::codec::{self, Commit};
use super::db::Kind;
use super::ids::{Ids, fingerprint};
use super::layer::{self, Entry};
use super::{Rulebook, Snapshot, Store, damaged, list};
use crate::cover::{Field, Record};
use crate::system::parallel::Progress;

#[derive(Debug, Serialize)]
pub struct Report {
    pub events: u64,
    pub persons: u64,
    pub refused: u64,
    pub views: usize,
}

impl Store {
    pub fn verify(&self, book: Rulebook<'_>, progress: Progress<'_>) -> Result<Report> {
        let snapshot = self.snapshot()?;
        let (mut rest, mut persons) = (snapshot.verify_log(progress)?, 0);
        let add = |(sum, persons): &mut (u64, u64), entries: &[Entry<'_>]| {
            *persons += 1;
            for item in entries.iter().flat_map(|(_, payload)| codec::items(payload)) {
                let (position, event) = item?;
                *sum = sum.wrapping_add(checksum(entries[0].0, position, event));
            }
            Ok(())
        };
        layer::walk(&self.db, &snapshot.layers()?, progress, Default::default, add, |share| {
            (rest, persons) = (rest.wrapping_sub(share.0), persons + share.1);
            Ok(())
        })?;
        if rest != 0 {
            return Err(damaged("the events by person differ from the log, which `bestand rebuild --from-log` mends"));
        }
        snapshot.refusals(usize::MAX).try_for_each(|refusal| refusal.map(drop))?;
        Ok(Report {
            events: snapshot.position(),
            persons,
            refused: snapshot.refused_count(),
            views: self.views(book)?.verify(progress)?,
        })
    }
}

fn checksum(person: &str, position: u64, event: &[u8]) -> u64 {
    xxh3_64_with_seed(event, xxh3_64_with_seed(person.as_bytes(), position))
}

impl Snapshot {
    /// Checks events, commits and the index of ids, and returns the sum of the events' checksums.
    fn verify_log(&self, progress: Progress<'_>) -> Result<u64> {
        let (head, mut sum, mut position, mut record) = (&self.head, 0_u64, 0, Record::new());
        for (run, &end) in head.runs.iter().chain([&head.position]).enumerate() {
            let (start, mut prints) = (position, Vec::new());
            list::each(&self.db, Kind::Log, start..end, |event| {
                position += 1;
                codec::read_record(event, &mut record)?;
                prints.push(fingerprint(codec::event(&record)?.id.as_str()));
                sum = sum.wrapping_add(checksum(record.name(Field::Person), position, event));
                Ok(())
            })?;
            if run < head.runs.len() && Ids::load(&self.db, run as u64)? != Ids::new(start, &prints) {
                return Err(damaged("the index of ids differs from the log, which `bestand rebuild --from-log` mends"));
            }
            progress(run + 1, head.runs.len() + 1);
        }
        let mut committed = 0;
        list::each(&self.db, Kind::Commits, 0..head.commits, |bytes| {
            codec::decode(bytes).map(|commit: Commit| committed = committed.max(commit.position))
        })?;
        if committed == head.position {
            Ok(sum)
        } else {
            Err(damaged("the times of arrival do not reach the end of the log"))
        }
    }
}
