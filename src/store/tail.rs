//! The events after the last run, in memory.

use anyhow::Result;
use compact_str::CompactString;
use foldhash::HashMap;

use super::db::Db;
use super::event::{self, Logged};
use super::key::Kind;
use super::layer::Blocks;
use super::{codec, list};

/// The events alone, which are quick to copy.
#[derive(Clone, Default)]
pub struct Events {
    /// The log position before the first.
    start: u64,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortKey {
    person: CompactString,
    place: usize,
}

impl Events {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, place: usize) -> &[u8] {
        let start = if place == 0 { 0 } else { self.ends[place - 1] };
        &self.bytes[start..self.ends[place]]
    }

    fn position(&self, place: usize) -> u64 {
        self.start + place as u64 + 1
    }

    fn logged(&self, place: usize) -> Logged<'_> {
        Logged { position: self.position(place), bytes: self.get(place) }
    }

    /// The events up to a log position, by person. A payload is the person's [`Logged`] in the order of arrival.
    pub fn sorted(&self, until: u64) -> Result<Blocks> {
        let mut order = Vec::new();
        for place in (0..self.len()).take_while(|&place| self.position(place) <= until) {
            let names = event::names(self.get(place))?;
            if !names.is_marker() {
                order.push(SortKey { person: names.person.into(), place });
            }
        }
        order.sort_unstable();
        let mut blocks = Blocks::default();
        let mut payload = Vec::new();
        for of_person in order.chunk_by(|left, right| left.person == right.person) {
            payload.clear();
            for key in of_person {
                codec::append(&mut payload, self.logged(key.place));
            }
            blocks.push(&of_person[0].person, &payload);
        }
        Ok(blocks)
    }
}

/// One person's events in the tail.
#[derive(Clone, Copy, Default)]
struct Chain {
    /// The place of the latest.
    latest: u32,
    length: u32,
}

#[derive(Default)]
pub struct Tail {
    pub events: Events,
    persons: HashMap<CompactString, Chain>,
    /// For each event, the same person's one before it.
    earlier: Vec<u32>,
}

impl Tail {
    /// An empty tail after this one, with as much room, since queries wait while a tail grows.
    pub fn successor(&self) -> Self {
        let count = self.events.len();
        let start = self.events.start + count as u64;
        Self {
            events: Events { start, bytes: Vec::with_capacity(self.bytes() * 3 / 2), ends: Vec::with_capacity(count) },
            persons: HashMap::with_capacity_and_hasher(count, Default::default()),
            earlier: Vec::with_capacity(count),
        }
    }

    pub fn load(db: &Db, start: u64, end: u64) -> Result<Self> {
        let mut tail = Self { events: Events { start, ..Events::default() }, ..Self::default() };
        list::each(db, Kind::Log, start..end, |event| {
            tail.push(event::names(event)?.person, event);
            Ok(())
        })?;
        Ok(tail)
    }

    pub fn push(&mut self, person: &str, event: &[u8]) {
        let chain = self.persons.entry(person.into()).or_default();
        self.earlier.push(chain.latest);
        chain.latest = self.events.len() as u32;
        chain.length += 1;
        self.events.bytes.extend_from_slice(event);
        self.events.ends.push(self.events.bytes.len());
    }

    pub fn bytes(&self) -> usize {
        self.events.bytes.len()
    }

    /// In no order.
    pub fn persons(&self) -> impl Iterator<Item = &CompactString> {
        self.persons.keys()
    }

    /// A person's events, the latest first.
    pub fn of(&self, person: &str) -> impl ExactSizeIterator<Item = Logged<'_>> {
        // The markers of erased events have an empty person, and are nobody's.
        let chain = self.persons.get(person).filter(|_| !person.is_empty()).copied().unwrap_or_default();
        let mut next = chain.latest;
        (0..chain.length).map(move |_| {
            let place = next as usize;
            next = self.earlier[place];
            self.events.logged(place)
        })
    }
}
