//! The events up to one log position.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use anyhow::{Result, bail};
use chrono::{DateTime, Utc};
use compact_str::CompactString;

use super::commit::Commit;
use super::contents::Contents;
use super::db::Db;
use super::dossier::{Dossier, logged};
use super::event;
use super::head::{Cursor, Head};
use super::key::{Key, Kind};
use super::layer::Layer;
use super::refusal::Refusal;
use super::walk::{Entries, walk};
use super::{codec, list};
use crate::base::partition::Partitions;
use crate::cover::{History, LoggedRecord, Record};
use crate::system::locks::lock;
use crate::system::parallel::{Progress, in_order};

pub(super) const PERSONS_PER_SHARE: usize = 1024;

pub struct Person {
    pub history: History,
    /// The same events as they were stored.
    pub records: Vec<LoggedRecord>,
}

pub struct Snapshot {
    pub(super) db: Db,
    pub(super) head: Head,
    position: u64,
    sequence: Option<u64>,
    /// Read on first use: a valuation from an up-to-date view needs none of it.
    contents: Mutex<Option<Contents>>,
}

/// What one share of a walk has made so far.
pub(super) struct Worker<T> {
    pub result: T,
    /// Each event is read into this.
    pub scratch: Record,
}

impl<T> Worker<T> {
    pub fn new(result: T) -> Self {
        Self { result, scratch: Record::new() }
    }
}

impl Snapshot {
    pub(super) fn new(db: Db, head: Head, contents: Option<Contents>) -> Self {
        Self { db, position: head.position, sequence: Some(head.sequence()), head, contents: Mutex::new(contents) }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// How many of the stream's messages had been read, to be compared with the other partitions' stores.
    ///
    /// Absent if the store has all partitions, and for a past state that format 1 stored.
    pub fn sequence_of_part(&self) -> Option<u64> {
        self.sequence.filter(|_| self.partitions() != Partitions::ALL)
    }

    /// While it stays the same, so does the meaning of each log position.
    pub fn store_id(&self) -> u64 {
        self.head.id
    }

    pub fn partitions(&self) -> Partitions {
        self.head.partitions()
    }

    pub fn cursor(&self) -> Option<&Cursor> {
        self.head.cursor.as_ref()
    }

    pub fn refused_count(&self) -> u64 {
        self.head.refused
    }

    /// The latest refusals, oldest first.
    pub fn refusals(&self, limit: usize) -> impl Iterator<Item = Result<Refusal>> {
        let first = self.head.refused.saturating_sub(limit as u64);
        (first..self.head.refused).map(|number| codec::decode(&self.db.get(Key::item(Kind::Refused, number))?))
    }

    /// What was known at an earlier log position.
    pub fn rewound(&self, position: u64) -> Result<Self> {
        if position > self.head.position {
            bail!("the log position {position} lies beyond the store's, which is {}", self.head.position);
        }
        let commit = Commit::last_where(&self.db, self.head.commits, |commit| commit.position <= position)?;
        self.as_of(Commit { position, ..commit })
    }

    /// What was known at a moment.
    pub fn rewound_to_time(&self, time: DateTime<Utc>) -> Result<Self> {
        let is_early = |commit: &Commit| commit.milliseconds <= time.timestamp_millis();
        self.as_of(Commit::last_where(&self.db, self.head.commits, is_early)?)
    }

    fn as_of(&self, Commit { position, sequence, .. }: Commit) -> Result<Self> {
        let latest = Self::new(self.db.clone(), self.head.clone(), Some(self.contents()?));
        Ok(Self { position, sequence, ..latest })
    }

    fn contents(&self) -> Result<Contents> {
        match &mut *lock(&self.contents) {
            Some(contents) => Ok(contents.clone()),
            unread => Ok(unread.insert(Contents::load(&self.db, &self.head)?).clone()),
        }
    }

    pub fn person(&self, person: &str) -> Result<Option<Person>> {
        let mut records = Vec::new();
        self.contents()?.look_up(&self.db, &[person], |_, logged| {
            if logged.position <= self.position {
                records.push(LoggedRecord { log_position: logged.position, record: event::record(logged.bytes)? });
            }
            Ok(())
        })?;
        if records.is_empty() {
            return Ok(None);
        }
        let events = records.iter().map(|logged| event::typed(&logged.record)).collect::<Result<_>>()?;
        Ok(Some(Person { history: History::new(person.into(), events), records }))
    }

    /// The first persons that are not before `first`. Only for the latest snapshot: the runs are taken as a whole.
    pub fn persons_from(&self, first: &str, most: usize) -> Result<BTreeSet<CompactString>> {
        self.contents()?.persons_from(&self.db, first, most, self.position)
    }

    /// The runs, then the tail up to a log position.
    pub(super) fn layers(&self, position: u64) -> Result<Vec<Arc<Layer>>> {
        let contents = self.contents()?;
        // Sorting a copy spares the writer the wait.
        let tail = contents.tail().events.clone();
        let mut layers = contents.runs;
        layers.push(Arc::new(tail.sorted(position)?.into()));
        Ok(layers)
    }

    /// For each of these persons, given in ascending order, a payload as a run has it. It may have later events too.
    pub(super) fn events_of(&self, persons: &[CompactString]) -> Result<Vec<Vec<u8>>> {
        let mut payloads = vec![Vec::new(); persons.len()];
        self.contents()?.look_up(&self.db, persons, |place, logged| {
            codec::append(&mut payloads[place], logged);
            Ok(())
        })?;
        Ok(payloads)
    }

    fn history<'b>(
        &self,
        person: &'b str,
        payloads: impl IntoIterator<Item = &'b [u8]>,
        scratch: &mut Record,
    ) -> Result<History> {
        Dossier::whole(person, &logged(payloads)?, self.position).history(scratch)
    }

    /// Visits every history, in parallel. Each stretch of persons goes into one `T`, and `sink` gets those in order.
    pub fn walk<T: Send>(
        &self,
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &History) + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let surely_visit = |result: &mut T, history: &History| {
            visit(result, history);
            Ok(())
        };
        self.try_walk(progress, start, surely_visit, sink)
    }

    /// The same, until a visit fails.
    pub fn try_walk<T: Send>(
        &self,
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &History) -> Result<()> + Sync,
        mut sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let visit_person = |worker: &mut Worker<T>, entries: Entries<'_>| {
            let history = self.history(entries.person(), entries.payloads(), &mut worker.scratch)?;
            if history.events().is_empty() { Ok(()) } else { visit(&mut worker.result, &history) }
        };
        let layers = self.layers(self.position)?;
        walk(&self.db, &layers, progress, || Worker::new(start()), visit_person, |worker| sink(worker.result))
    }

    /// The same for the persons with an event after the log position `since`.
    pub fn walk_changed<T: Send + Default>(
        &self,
        since: u64,
        progress: Progress<'_>,
        visit: impl Fn(&mut T, &History) + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        self.walk_persons(&self.changed_persons(since)?, progress, T::default, visit, sink)
    }

    /// The same for these persons, given in ascending order. The history of an unknown one is empty.
    pub fn walk_persons<T: Send>(
        &self,
        persons: &[CompactString],
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &History) + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let work = |share: &&[CompactString]| {
            let mut worker = Worker::new(start());
            for (person, payload) in share.iter().zip(self.events_of(share)?) {
                let history = self.history(person, [&payload[..]], &mut worker.scratch)?;
                visit(&mut worker.result, &history);
            }
            Ok(worker.result)
        };
        let shares: Vec<_> = persons.chunks(PERSONS_PER_SHARE).collect();
        in_order(&shares, progress, work, sink)
    }

    /// In ascending order.
    pub(super) fn changed_persons(&self, since: u64) -> Result<Vec<CompactString>> {
        let mut persons = BTreeSet::new();
        list::each(&self.db, Kind::Log, since..self.position, |event| {
            let names = event::names(event)?;
            if !names.is_marker() {
                persons.insert(names.person.into());
            }
            Ok(())
        })?;
        Ok(Vec::from_iter(persons))
    }
}
