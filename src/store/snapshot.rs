//! The events up to one log position.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError, RwLock, RwLockReadGuard};

use anyhow::{Result, bail};
use chrono::{DateTime, Utc};
use compact_str::CompactString;

use super::codec::{self, Commit, Cursor, Head, Names, Refusal};
use super::db::{Db, Key, Kind};
use super::layer::{self, Entry, Layer, Place};
use super::tail::Tail;
use super::{list, lock};
use crate::base::partition::Partitions;
use crate::cover::{Event, History, Record};
use crate::system::parallel::{Progress, in_order};

const PERSONS_PER_SHARE: usize = 1024;

/// The runs and the tail. A writer may go on adding to the tail; readers stop at their own position.
#[derive(Clone)]
pub struct Contents {
    pub runs: Vec<Arc<Layer>>,
    pub tail: Arc<RwLock<Tail>>,
}

impl Contents {
    pub fn load(db: &Db, head: &Head) -> Result<Self> {
        let runs = (0..head.runs.len() as u64)
            .map(|run| Layer::load(db, Place::Run(run)).map(Arc::new))
            .collect::<Result<_>>()?;
        Ok(Self { runs, tail: Arc::new(RwLock::new(Tail::load(db, head.tail_start(), head.position)?)) })
    }

    pub fn tail(&self) -> RwLockReadGuard<'_, Tail> {
        self.tail.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// Visits the events of some persons, given in ascending order: the person's place, the position, and the event.
    pub fn look_up(
        &self,
        db: &Db,
        persons: &[impl AsRef<str>],
        mut visit: impl FnMut(usize, u64, &[u8]) -> Result<()>,
    ) -> Result<()> {
        for run in &self.runs {
            run.look_up(db, persons, |place, payload| {
                codec::items(payload)
                    .try_for_each(|item| item.and_then(|(position, event)| visit(place, position, event)))
            })?;
        }
        let tail = self.tail();
        persons.iter().enumerate().try_for_each(|(place, person)| {
            tail.of(person.as_ref()).try_for_each(|(position, event)| visit(place, position, event))
        })
    }
}

pub struct Person {
    pub history: History,
    /// The same events as they were stored, with their log positions.
    pub records: Vec<(u64, Record)>,
}

pub struct Snapshot {
    pub(super) db: Db,
    pub(super) head: Head,
    position: u64,
    /// Read on first use: a valuation from an up-to-date view needs none of it.
    contents: Mutex<Option<Contents>>,
}

impl Snapshot {
    pub(super) fn new(db: Db, head: Head, contents: Option<Contents>) -> Self {
        Self { db, position: head.position, head, contents: Mutex::new(contents) }
    }

    pub fn position(&self) -> u64 {
        self.position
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
        (self.head.refused.saturating_sub(limit as u64)..self.head.refused)
            .map(|number| codec::decode(&self.db.get(Key(Kind::Refused, 0, number))?))
    }

    /// What was known at an earlier log position.
    pub fn rewound(&self, position: u64) -> Result<Self> {
        if position > self.head.position {
            bail!("the log position {position} lies beyond the store's, which is {}", self.head.position);
        }
        Ok(Self { position, ..Self::new(self.db.clone(), self.head.clone(), Some(self.contents()?)) })
    }

    pub(super) fn commit(db: &Db, number: u64) -> Result<Commit> {
        let mut found = Commit { position: 0, milliseconds: 0 };
        list::each(db, Kind::Commits, number..number + 1, |bytes| codec::decode(bytes).map(|commit| found = commit))?;
        Ok(found)
    }

    /// The log position that the store had at a moment.
    pub fn position_at(&self, time: DateTime<Utc>) -> Result<u64> {
        let (mut earlier, mut later, mut position) = (0, self.head.commits, 0);
        while earlier < later {
            let middle = earlier.midpoint(later);
            match Self::commit(&self.db, middle)? {
                commit if commit.milliseconds <= time.timestamp_millis() => {
                    (earlier, position) = (middle + 1, commit.position)
                }
                _ => later = middle,
            }
        }
        Ok(position)
    }

    pub(super) fn contents(&self) -> Result<Contents> {
        match &mut *lock(&self.contents) {
            Some(contents) => Ok(contents.clone()),
            unread => Ok(unread.insert(Contents::load(&self.db, &self.head)?).clone()),
        }
    }

    pub fn person(&self, person: &str) -> Result<Option<Person>> {
        let mut records = Vec::new();
        self.contents()?.look_up(&self.db, &[person], |_, position, event| {
            records.extend(
                (position <= self.position).then(|| codec::record(event)).transpose()?.map(|record| (position, record)),
            );
            Ok(())
        })?;
        let events = records.iter().map(|(_, record)| codec::event(record)).collect::<Result<Vec<_>>>()?;
        Ok((!events.is_empty()).then(|| Person { history: History::new(person.into(), events), records }))
    }

    fn gather(&self, events: &mut Vec<Event>, position: u64, bytes: &[u8], scratch: &mut Record) -> Result<()> {
        if position <= self.position {
            codec::read_record(bytes, scratch)?;
            events.push(codec::event(scratch)?);
        }
        Ok(())
    }

    pub(super) fn layers(&self) -> Result<Vec<Arc<Layer>>> {
        let contents = self.contents()?;
        let tail = contents.tail().events.clone();
        Ok(contents.runs.into_iter().chain([Arc::new(tail.sorted(self.position)?.into())]).collect())
    }

    /// Visits every history, in parallel. Each stretch of persons goes into one `T`, and `sink` gets those in order.
    pub fn walk<T: Send>(
        &self,
        progress: Progress<'_>,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &History) + Sync,
        mut sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let person = |(result, scratch): &mut (T, Record), entries: &[Entry<'_>]| {
            let mut events = Vec::with_capacity(2 * entries.len());
            for item in entries.iter().flat_map(|(_, payload)| codec::items(payload)) {
                item.and_then(|(position, bytes)| self.gather(&mut events, position, bytes, scratch))?;
            }
            if !events.is_empty() {
                visit(result, &History::new(entries[0].0.into(), events));
            }
            Ok(())
        };
        layer::walk(
            &self.db,
            &self.layers()?,
            progress,
            || (start(), Record::new()),
            person,
            |(result, _)| sink(result),
        )
    }

    /// The same for the persons with an event after the log position `since`.
    pub fn walk_changed<T: Send + Default>(
        &self,
        since: u64,
        progress: Progress<'_>,
        visit: impl Fn(&mut T, &History) + Sync,
        sink: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let mut persons = BTreeSet::<CompactString>::new();
        list::each(&self.db, Kind::Log, since..self.position, |event| {
            persons.insert(codec::decode::<Names<'_>>(event)?.person.into());
            Ok(())
        })?;
        let (persons, contents) = (Vec::from_iter(persons), self.contents()?);
        let work = |persons: &&[CompactString]| {
            let (mut events, mut scratch, mut result) = (vec![Vec::new(); persons.len()], Record::new(), T::default());
            contents.look_up(&self.db, persons, |place, position, bytes| {
                self.gather(&mut events[place], position, bytes, &mut scratch)
            })?;
            persons
                .iter()
                .zip(events)
                .for_each(|(person, events)| visit(&mut result, &History::new(person.as_str().into(), events)));
            Ok(result)
        };
        in_order(&persons.chunks(PERSONS_PER_SHARE).collect::<Vec<_>>(), progress, work, sink)
    }
}
