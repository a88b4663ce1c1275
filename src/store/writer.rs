//! Appends events. Nothing that it writes is visible before its commit, however much that is.

use std::collections::hash_map::Entry;
use std::sync::{Arc, PoisonError, RwLock};

use anyhow::{Result, bail};
use compact_str::CompactString;
use foldhash::HashMap;

use super::codec::{self, Commit, Cursor, Encoded, Head, Names, Refusal};
use super::db::{HEAD, Key, Kind, Pen, Right};
use super::ids::{Finder, Ids, fingerprint};
use super::layer::{Layer, Place};
use super::list::Appender;
use super::snapshot::{Contents, Snapshot};
use super::{Store, lock};
use crate::base::limits;
use crate::base::partition::Partitions;
use crate::cover::Field;
use crate::input::Problem;

/// Events with very long names end a run early.
const RUN_BYTES: usize = 256 << 20;
/// A person's events are counted once the tail holds this many, which spares everybody else a look into all runs.
const COUNTED_FROM: usize = 32;

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Stored,
    Duplicate,
    /// Of a person whom another instance owns.
    Foreign,
    Refused(Problem),
}

/// What a writer keeps in memory between its transactions.
struct State {
    head: Head,
    contents: Contents,
    log: Appender,
    commits: Appender,
    last_time: i64,
    run_ids: Vec<Ids>,
    tail_ids: HashMap<CompactString, u32>,
    /// The events of each cover, for persons with many.
    counts: HashMap<CompactString, HashMap<CompactString, u32>>,
}

impl State {
    fn load(store: &Store, head: Head) -> Result<Self> {
        let (db, contents) = (&store.db, Contents::load(&store.db, &head)?);
        let tail_ids = {
            let events = &contents.tail().events;
            (0..events.len())
                .map(|place| Ok((codec::decode::<Names<'_>>(events.get(place))?.id.into(), place as u32)))
                .collect::<Result<_>>()?
        };
        Ok(Self {
            log: Appender::open(db, Kind::Log, head.position)?,
            commits: Appender::open(db, Kind::Commits, head.commits)?,
            last_time: head
                .commits
                .checked_sub(1)
                .map_or(Ok(0), |last| Snapshot::commit(db, last).map(|commit| commit.milliseconds))?,
            run_ids: (0..head.runs.len() as u64).map(|run| Ids::load(db, run)).collect::<Result<_>>()?,
            tail_ids,
            counts: HashMap::default(),
            contents,
            head,
        })
    }
}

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

    /// Waits for any other writer. Dropping the transaction takes back all that it did.
    pub fn begin(&mut self) -> Result<Transaction<'_>> {
        let (pen, head) = (self.store.db.pen(Right::Log)?, self.store.db.head()?);
        let state = match self.state.take() {
            Some(state) if state.head == head => state,
            _ => State::load(&self.store, head)?,
        };
        Ok(Transaction {
            writer: self,
            committed_refusals: state.head.refused,
            state,
            pen,
            finder: Finder::default(),
            is_limited: true,
        })
    }

    /// Makes the store that of these partitions, which it must be already unless it is empty. Returns the store's id.
    pub fn claim(&mut self, partitions: Option<Partitions>) -> Result<u64> {
        let mut transaction = self.begin()?;
        let head = &mut transaction.state.head;
        let owned = head.partitions();
        if let Some(wanted) = partitions.filter(|wanted| *wanted != owned) {
            if head.position > 0 || head.cursor.is_some() {
                bail!(
                    "the store holds the partitions {owned}, not {wanted}; use another store, or `bestand rebuild --partitions {wanted}`"
                );
            }
            head.foreign = wanted.missing().bits();
        }
        transaction.commit()?;
        Ok(self.store.snapshot()?.head.id)
    }
}

pub struct Transaction<'w> {
    writer: &'w mut Writer,
    state: State,
    pen: Pen,
    finder: Finder,
    committed_refusals: u64,
    is_limited: bool,
}

impl Transaction<'_> {
    /// One outcome for each event.
    pub fn offer(&mut self, mut events: &[Encoded]) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::with_capacity(events.len());
        while !events.is_empty() {
            let (in_tail, bytes) = (self.state.tail_ids.len(), self.state.contents.tail().bytes());
            if in_tail >= self.writer.run_events || bytes > RUN_BYTES {
                self.end_run()?;
                continue;
            }
            let (now, later) = events.split_at(events.len().min(self.writer.run_events - in_tail));
            self.offer_within_run(now, &mut outcomes)?;
            events = later;
        }
        Ok(outcomes)
    }

    fn offer_within_run(&mut self, events: &[Encoded], outcomes: &mut Vec<Outcome>) -> Result<()> {
        let names = events.iter().map(|event| codec::decode(&event.0)).collect::<Result<Vec<Names<'_>>>>()?;
        // Run by run and in the order of the fingerprints, so that each index is read from its start to its end.
        let mut prints: Vec<_> = names.iter().map(|names| fingerprint(names.id)).zip(0..).collect();
        prints.sort_unstable();
        let mut candidates = Vec::new();
        for ids in &self.state.run_ids {
            candidates
                .extend(prints.iter().flat_map(|&(print, place)| ids.blocks(print).map(move |block| (place, block))));
        }
        candidates.sort_unstable();
        let (mut candidates, owned) = (&candidates[..], self.state.head.partitions());
        for (place, (event, names)) in events.iter().zip(&names).enumerate() {
            let own = candidates.split_off(..candidates.partition_point(|(of, _)| *of == place)).unwrap_or_default();
            outcomes.push(match owned.owns(names.person) {
                true => self.known(&event.0, names, own)?.map_or_else(|| self.append(&event.0, names), Ok)?,
                false => Outcome::Foreign,
            });
        }
        Ok(())
    }

    /// The outcome of an event whose id is stored already.
    fn known(&mut self, event: &[u8], names: &Names<'_>, candidates: &[(usize, u64)]) -> Result<Option<Outcome>> {
        if let Some(&place) = self.state.tail_ids.get(names.id) {
            return compare(event, self.state.contents.tail().events.get(place as usize)).map(Some);
        }
        for &(_, block) in candidates {
            if let Some(stored) = self.finder.find(&self.writer.store.db, block, names.id)? {
                return compare(event, stored).map(Some);
            }
        }
        Ok(None)
    }

    fn append(&mut self, event: &[u8], names: &Names<'_>) -> Result<Outcome> {
        if let Some(problem) = self.count(names)? {
            return Ok(Outcome::Refused(problem));
        }
        let state = &mut self.state;
        state.tail_ids.insert(names.id.into(), state.tail_ids.len() as u32);
        state.contents.tail.write().unwrap_or_else(PoisonError::into_inner).push(names.person, event);
        state.log.push(event, &mut self.pen)?;
        state.head.position += 1;
        Ok(Outcome::Stored)
    }

    /// Counts one more event, unless that would pass a limit.
    fn count(&mut self, names: &Names<'_>) -> Result<Option<Problem>> {
        let State { contents, counts, .. } = &mut self.state;
        if !self.is_limited
            || (contents.tail().of(names.person).len() < COUNTED_FROM && !counts.contains_key(names.person))
        {
            return Ok(None);
        }
        let covers = match counts.entry(names.person.into()) {
            Entry::Occupied(covers) => covers.into_mut(),
            Entry::Vacant(vacant) => {
                let covers = vacant.insert(HashMap::default());
                let count = |_, _, event: &[u8]| {
                    codec::decode(event).map(|names: Names<'_>| *covers.entry(names.cover.into()).or_default() += 1)
                };
                contents.look_up(&self.writer.store.db, &[names.person], count)?;
                covers
            }
        };
        let (of_person, of_cover) = (covers.values().sum::<u32>(), covers.get(names.cover).copied().unwrap_or(0));
        for (field, count, limit) in
            [(Field::Cover, of_cover, limits::EVENTS_PER_COVER), (Field::Person, of_person, limits::EVENTS_PER_PERSON)]
        {
            if count >= limit {
                return Ok(Some(Problem::in_field(
                    field,
                    format!("the {field} has reached the limit of {limit} events"),
                )));
            }
        }
        covers.insert(names.cover.into(), of_cover + 1);
        Ok(None)
    }

    fn end_run(&mut self) -> Result<()> {
        let (state, pen) = (&mut self.state, &mut self.pen);
        let (number, mut prints) = (state.head.runs.len() as u64, vec![0; state.tail_ids.len()]);
        state.tail_ids.drain().for_each(|(id, place)| prints[place as usize] = fingerprint(&id));
        let (mut run, ids) = (Layer::empty(Place::Run(number)), Ids::new(state.head.tail_start(), &prints));
        run.extend(state.contents.tail().events.sorted(state.head.position)?, pen)?;
        run.finish(pen)?;
        pen.put(Key(Kind::RunIds, number, 0), &codec::encode(&ids))?;
        // From now on its events are looked up in sled.
        state.log.save(pen)?;
        pen.flush(false)?;
        self.finder = Finder::default();
        state.head.runs.push(state.head.position);
        state.run_ids.push(ids);
        state.contents.runs.push(Arc::new(run));
        let next = state.contents.tail().successor();
        state.contents.tail = Arc::new(RwLock::new(next));
        state.counts.retain(|_, covers| covers.values().sum::<u32>() >= limits::EVENTS_PER_COVER / 2);
        Ok(())
    }

    /// Keeps what could not be stored, once.
    pub fn refuse(&mut self, refusal: &Refusal) -> Result<()> {
        let (bytes, db, head) = (codec::encode(refusal), &self.writer.store.db, &mut self.state.head);
        let hash = xxhash_rust::xxh3::xxh3_128(&bytes);
        let marker = Key(Kind::RefusedHash, (hash >> 64) as u64, hash as u64);
        // A marker may be left over from a transaction that did not commit, so the refusal itself is compared.
        let earlier = db
            .find(marker)?
            .map(|number| codec::decode::<u64>(&number))
            .transpose()?
            .filter(|number| *number < self.committed_refusals);
        if earlier.map(|number| db.get(Key(Kind::Refused, 0, number))).transpose()?.is_none_or(|stored| stored != bytes)
        {
            self.pen.put(Key(Kind::Refused, 0, head.refused), &bytes)?;
            self.pen.put(marker, &codec::encode(head.refused))?;
            head.refused += 1;
        }
        Ok(())
    }

    pub fn set_cursor(&mut self, cursor: Cursor) {
        self.state.head.cursor = Some(cursor);
    }

    /// Makes this the restore of an empty store, which takes what was once accepted whatever the limits are.
    pub(super) fn restore(&mut self, partitions: Partitions, cursor: Option<Cursor>) {
        (self.state.head.foreign, self.state.head.cursor, self.is_limited) =
            (partitions.missing().bits(), cursor, false);
    }

    pub(super) fn note(&mut self, commit: Commit) -> Result<()> {
        self.state.head.commits += 1;
        self.state.last_time = commit.milliseconds;
        self.state.commits.push(&codec::encode(commit), &mut self.pen)
    }

    /// Returns the log position once everything is on disk.
    pub fn commit(mut self) -> Result<u64> {
        let position = self.state.head.position;
        self.note(Commit { position, milliseconds: chrono::Utc::now().timestamp_millis().max(self.state.last_time) })?;
        let Self { writer, mut state, mut pen, .. } = self;
        if state.head.id == 0 {
            state.head.id = fastrand::u64(1..);
        }
        state.log.save(&mut pen)?;
        state.commits.save(&mut pen)?;
        pen.put(HEAD, &codec::encode(&state.head))?;
        pen.flush(true)?;
        writer.store.folder.witness(&state.head)?;
        let snapshot = Snapshot::new(writer.store.db.clone(), state.head.clone(), Some(state.contents.clone()));
        // Freeing an old tail takes a while, and queries wait for this lock.
        let _previous = lock(&writer.store.latest).replace(Arc::new(snapshot));
        writer.state = Some(state);
        Ok(position)
    }
}

/// A default that one of the two spells out, such as `seq` 0, is no other content.
fn compare(new: &[u8], stored: &[u8]) -> Result<Outcome> {
    if new == stored {
        return Ok(Outcome::Duplicate);
    }
    let (new, stored) = (codec::record(new)?, codec::record(stored)?);
    if new.get(Field::Person) == stored.get(Field::Person) && codec::event(&new)? == codec::event(&stored)? {
        return Ok(Outcome::Duplicate);
    }
    let differs = |field: &&Field| new.get(**field) != stored.get(**field);
    let fields: Vec<_> =
        <Field as crate::base::keyword::Keyword>::ALL.iter().filter(differs).map(Field::to_string).collect();
    let cause = format!(
        "{:?} is known already, with other content in {}; a correction needs a reversal and a new id",
        new.name(Field::Id),
        fields.join(", ")
    );
    Ok(Outcome::Refused(Problem::in_field(Field::Id, cause)))
}
