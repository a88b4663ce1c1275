//! Changes to the log that become visible together.

use anyhow::{Result, bail};

use super::outcome::{Outcome, compare};
use super::state::{Candidate, State};
use crate::base::partition::Partitions;
use crate::cover::{Field, Record};
use crate::input::Problem;
use crate::store::backend::Right;
use crate::store::commit::Commit;
use crate::store::db::Pen;
use crate::store::digest::Digest;
use crate::store::event::{self, Encoded, Names};
use crate::store::handle::Store;
use crate::store::head::Cursor;
use crate::store::ids::Finder;
use crate::store::key::{Key, Kind};
use crate::store::refusal::Refusal;
use crate::store::snapshot::Snapshot;
use crate::store::{codec, witness};

/// Events with very long names end a run early.
const RUN_BYTES: usize = 256 << 20;

pub struct Transaction<'w> {
    store: &'w Store,
    run_events: usize,
    /// Where a commit leaves the state for the writer's next transaction.
    kept: &'w mut Option<State>,
    state: State,
    pen: Pen,
    finder: Finder,
    committed_refusals: u64,
    is_limited: bool,
}

impl<'w> Transaction<'w> {
    pub(super) fn begin(store: &'w Store, run_events: usize, kept: &'w mut Option<State>) -> Result<Self> {
        let pen = store.db.pen(Right::Log)?;
        let head = store.db.head()?;
        let committed_refusals = head.refused;
        let state = match kept.take() {
            Some(state) if state.head == head => state,
            _ => State::load(&store.db, head)?,
        };
        Ok(Self {
            store,
            run_events,
            kept,
            state,
            pen,
            finder: Finder::default(),
            committed_refusals,
            is_limited: true,
        })
    }

    pub(super) fn claim(&mut self, wanted: Partitions) -> Result<()> {
        let head = &mut self.state.head;
        let owned = head.partitions();
        let is_used = head.position > 0 || head.cursor.is_some();
        if is_used && wanted != owned {
            bail!(
                "the store holds the partitions {owned}, not {wanted}; leave the setting out, or use another store. \
                 docs/service.md says how to split a portfolio"
            );
        }
        head.set_partitions(wanted);
        Ok(())
    }

    /// One outcome for each event.
    pub fn offer(&mut self, events: &[Encoded]) -> Result<Vec<Outcome>> {
        let masked = self.store.erased()?.mask(events)?;
        let mut events = &masked.events[..];
        let mut outcomes = Vec::with_capacity(events.len());
        while !events.is_empty() {
            let room = self.run_events.saturating_sub(self.state.tail_ids.len());
            let tail_bytes = self.state.contents.tail().bytes();
            if room == 0 || tail_bytes > RUN_BYTES {
                self.state.end_run(&mut self.pen)?;
                // The block that it keeps may have grown since.
                self.finder = Finder::default();
                continue;
            }
            let (now, later) = events.split_at(events.len().min(room));
            self.offer_within_run(now, &mut outcomes)?;
            events = later;
        }
        for place in masked.of_others {
            outcomes[place] =
                Outcome::Refused(Problem::in_field(Field::Id, "was that of an event that has been erased"));
        }
        Ok(outcomes)
    }

    fn offer_within_run(&mut self, events: &[Encoded], outcomes: &mut Vec<Outcome>) -> Result<()> {
        let names = events.iter().map(|event| event::names(event.bytes())).collect::<Result<Vec<_>>>()?;
        let candidates = self.state.candidates(&names);
        let mut remaining = &candidates[..];
        let owned = self.state.head.partitions();
        for (place, event) in events.iter().enumerate() {
            let names = &names[place];
            let (own, later) = remaining.split_at(remaining.partition_point(|candidate| candidate.place == place));
            remaining = later;
            let outcome = if names.is_marker() {
                self.keep_place(event.bytes(), names, own)?
            } else if !owned.owns(names.person) {
                Outcome::Foreign
            } else if let Some(outcome) = self.known(event.bytes(), names.id, own)? {
                outcome
            } else {
                self.append(event.bytes(), names)?
            };
            outcomes.push(outcome);
        }
        Ok(())
    }

    /// An erased event takes a log position once, so that a rebuild gives all others their old ones.
    fn keep_place(&mut self, marker: &[u8], names: &Names<'_>, candidates: &[Candidate]) -> Result<Outcome> {
        if self.known(marker, names.id, candidates)?.is_none() {
            self.state.append(marker, names, &mut self.pen)?;
        }
        Ok(Outcome::Erased)
    }

    /// The outcome of an event whose id is stored already.
    fn known(&mut self, event: &[u8], id: &str, candidates: &[Candidate]) -> Result<Option<Outcome>> {
        if let Some(&place) = self.state.tail_ids.get(id) {
            let tail = self.state.contents.tail();
            return compare(event, tail.events.get(place as usize)).map(Some);
        }
        for candidate in candidates {
            if let Some(stored) = self.finder.find(&self.store.db, candidate.block, id)? {
                return compare(event, stored).map(Some);
            }
        }
        Ok(None)
    }

    fn append(&mut self, event: &[u8], names: &Names<'_>) -> Result<Outcome> {
        let state = &mut self.state;
        if self.is_limited
            && let Some(problem) = state.counts.add(names, &state.contents, &self.store.db)?
        {
            return Ok(Outcome::Refused(problem));
        }
        state.append(event, names, &mut self.pen)?;
        Ok(Outcome::Stored)
    }

    /// The person's events, with those that this transaction has added.
    pub fn records_of(&self, person: &str) -> Result<Vec<Record>> {
        let mut records = Vec::new();
        self.state.contents.look_up(&self.store.db, &[person], |_, logged| {
            records.push(event::record(logged.bytes)?);
            Ok(())
        })?;
        Ok(records)
    }

    /// Keeps what could not be stored, once, unless it has been erased.
    pub fn refuse(&mut self, refusal: &Refusal) -> Result<()> {
        if self.store.erased()?.has(Digest::of_refusal(refusal)) {
            return Ok(());
        }
        let bytes = codec::encode(refusal);
        let hash = xxhash_rust::xxh3::xxh3_128(&bytes);
        let marker = Key { kind: Kind::RefusedHash, group: (hash >> 64) as u64, number: hash as u64 };
        if self.has_refusal(marker, &bytes)? {
            return Ok(());
        }
        let number = self.state.head.refused;
        self.pen.put(Key::item(Kind::Refused, number), &bytes)?;
        self.pen.put(marker, &codec::encode(number))?;
        self.state.head.refused += 1;
        Ok(())
    }

    /// A marker may be left over from a transaction that did not commit, so the refusal itself is compared.
    fn has_refusal(&self, marker: Key, refusal: &[u8]) -> Result<bool> {
        let db = &self.store.db;
        let Some(bytes) = db.find(marker)? else { return Ok(false) };
        let number: u64 = codec::decode(&bytes)?;
        Ok(number < self.committed_refusals && db.get(Key::item(Kind::Refused, number))? == refusal)
    }

    pub fn partitions(&self) -> Partitions {
        self.state.head.partitions()
    }

    pub fn set_cursor(&mut self, cursor: Cursor) {
        self.state.head.cursor = Some(cursor);
    }

    /// Makes this the restore of an empty store, which takes what was once accepted whatever the limits are.
    pub(in crate::store) fn restore(&mut self, partitions: Partitions, cursor: Option<Cursor>) {
        self.state.head.set_partitions(partitions);
        self.state.head.cursor = cursor;
        self.is_limited = false;
    }

    /// For a copy of a whole log, in which each position means what it did.
    pub(in crate::store) fn keep_id(&mut self, id: u64) {
        self.state.head.id = id;
    }

    pub(in crate::store) fn note(&mut self, commit: Commit) -> Result<()> {
        self.state.note(commit, &mut self.pen)
    }

    /// Returns the log position once everything is on disk.
    pub fn commit(mut self) -> Result<u64> {
        self.state.commit(&mut self.pen)?;
        let State { head, contents, .. } = &self.state;
        let position = head.position;
        witness::note(&self.store.folder, head)?;
        self.store.set_snapshot(Snapshot::new(self.store.db.clone(), head.clone(), Some(contents.clone())));
        *self.kept = Some(self.state);
        Ok(position)
    }
}
