//! Reads the whole store, and checks everything derived against the log.

use anyhow::Result;
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::checksum::Checksum;
use super::commit::Commit;
use super::damage::damaged;
use super::erased::Erased;
use super::event::{self, Logged};
use super::handle::Store;
use super::ids::{Ids, fingerprint};
use super::key::Kind;
use super::snapshot::Snapshot;
use super::walk::{Entries, walk};
use super::{codec, list};
use crate::cover::Record;
use crate::system::parallel::Progress;
use crate::tariff::Rules;

#[derive(Debug, Serialize)]
pub struct Report {
    pub events: u64,
    pub persons: u64,
    pub refused: u64,
    pub views: usize,
    pub checkpoints: usize,
}

impl Store {
    pub fn verify(&self, rules: &Rules, progress: Progress<'_>) -> Result<Report> {
        let snapshot = self.snapshot()?;
        let log = verify_log(&snapshot, self.erased()?, progress)?;
        verify_commits(&snapshot)?;
        let by_person = sum_by_person(&snapshot, progress)?;
        if by_person.events != log {
            return Err(damaged("the events by person differ from the log, which `bestand rebuild --from-log` mends"));
        }
        for refusal in snapshot.refusals(usize::MAX) {
            refusal?;
        }
        // A paper that cannot be read would also fail the next backup.
        for name in self.folder.papers()? {
            self.folder.open_paper(&name)?;
        }
        let mut derived = self.wait_for_derived(rules)?;
        Ok(Report {
            events: snapshot.position(),
            persons: by_person.persons,
            refused: snapshot.refused_count(),
            checkpoints: derived.verify_checkpoints(progress)?,
            views: derived.verify_views(progress)?,
        })
    }
}

fn add_event(sum: &mut Checksum, person: &str, logged: Logged<'_>) {
    let seed = xxh3_64_with_seed(person.as_bytes(), logged.position);
    sum.add(logged.bytes, seed);
}

/// Checks the events and the runs' indexes of ids, and returns the events' checksum.
fn verify_log(snapshot: &Snapshot, erased: &Erased, progress: Progress<'_>) -> Result<Checksum> {
    let Snapshot { db, head, .. } = snapshot;
    let mut sum = Checksum::default();
    let mut position = 0;
    let mut record = Record::new();
    let ends = head.runs.iter().chain([&head.position]);
    for (run, &end) in ends.enumerate() {
        let start = position;
        let mut fingerprints = Vec::new();
        list::each(db, Kind::Log, start..end, |bytes| {
            position += 1;
            let names = event::names(bytes)?;
            fingerprints.push(fingerprint(names.id));
            if let Some(digest) = names.erased()? {
                return if erased.has(digest) { Ok(()) } else { Err(damaged("erased/ lacks one of its erasures")) };
            }
            event::read(bytes, &mut record)?;
            add_event(&mut sum, names.person, Logged { position, bytes });
            Ok(())
        })?;
        let is_tail = run == head.runs.len();
        if !is_tail && Ids::load(db, run as u64)? != Ids::new(start, &fingerprints) {
            return Err(damaged("the index of ids differs from the log, which `bestand rebuild --from-log` mends"));
        }
        progress(run + 1, head.runs.len() + 1);
    }
    Ok(sum)
}

fn verify_commits(snapshot: &Snapshot) -> Result<()> {
    let mut committed = 0;
    Commit::each(&snapshot.db, snapshot.head.commits, |commit| {
        committed = committed.max(commit.position);
        Ok(())
    })?;
    if committed != snapshot.head.position {
        return Err(damaged("the times of arrival do not reach the end of the log"));
    }
    Ok(())
}

/// What the runs and the tail hold.
#[derive(Default)]
struct ByPerson {
    events: Checksum,
    persons: u64,
}

impl ByPerson {
    fn add_person(&mut self, entries: Entries<'_>) -> Result<()> {
        self.persons += 1;
        for logged in entries.payloads().flat_map(codec::items) {
            add_event(&mut self.events, entries.person(), logged?);
        }
        Ok(())
    }
}

fn sum_by_person(snapshot: &Snapshot, progress: Progress<'_>) -> Result<ByPerson> {
    let mut total = ByPerson::default();
    walk(
        &snapshot.db,
        &snapshot.layers(snapshot.position())?,
        progress,
        ByPerson::default,
        ByPerson::add_person,
        |share| {
            total.events.merge(share.events);
            total.persons += share.persons;
            Ok(())
        },
    )?;
    Ok(total)
}
