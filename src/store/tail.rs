//! The events after the last run, in memory.

use anyhow::Result;
use compact_str::CompactString;
use foldhash::HashMap;

use super::codec::{self, Names};
use super::db::{Db, Kind};
use super::layer::Blocks;
use super::list;

/// The events alone, which are quick to copy.
#[derive(Clone, Default)]
pub struct Events {
    /// The log position before the first.
    start: u64,
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Events {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, place: usize) -> &[u8] {
        &self.bytes[place.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[place]]
    }

    pub fn position(&self, place: usize) -> u64 {
        self.start + place as u64 + 1
    }

    /// The events up to a log position, by person: each with its position, in the order of arrival.
    pub fn sorted(&self, until: u64) -> Result<Blocks> {
        let places = (0..self.len()).take_while(|&place| self.position(place) <= until);
        let mut order = places
            .map(|place| Ok((CompactString::from(codec::decode::<Names<'_>>(self.get(place))?.person), place)))
            .collect::<Result<Vec<_>>>()?;
        order.sort_unstable();
        let (mut blocks, mut payload) = (Blocks::default(), Vec::new());
        for person in order.chunk_by(|left, right| left.0 == right.0) {
            payload.clear();
            person.iter().for_each(|&(_, place)| codec::append(&mut payload, (self.position(place), self.get(place))));
            blocks.push(&person[0].0, &payload);
        }
        Ok(blocks)
    }
}

#[derive(Default)]
pub struct Tail {
    pub events: Events,
    /// Each person's latest event, and how many there are.
    persons: HashMap<CompactString, (u32, u32)>,
    /// For each event, the same person's one before it.
    earlier: Vec<u32>,
}

impl Tail {
    /// An empty tail after this one, with as much room, since queries wait while a tail grows.
    pub fn successor(&self) -> Self {
        let (count, start) = (self.events.len(), self.events.start + self.events.len() as u64);
        Self {
            events: Events { start, bytes: Vec::with_capacity(self.bytes() * 3 / 2), ends: Vec::with_capacity(count) },
            persons: HashMap::with_capacity_and_hasher(count, Default::default()),
            earlier: Vec::with_capacity(count),
        }
    }

    pub fn load(db: &Db, start: u64, end: u64) -> Result<Self> {
        let mut tail = Self { events: Events { start, ..Events::default() }, ..Self::default() };
        list::each(db, Kind::Log, start..end, |event| {
            tail.push(codec::decode::<Names<'_>>(event)?.person, event);
            Ok(())
        })?;
        Ok(tail)
    }

    pub fn push(&mut self, person: &str, event: &[u8]) {
        let (latest, count) = self.persons.entry(person.into()).or_default();
        self.earlier.push(std::mem::replace(latest, self.events.len() as u32));
        *count += 1;
        self.events.bytes.extend_from_slice(event);
        self.events.ends.push(self.events.bytes.len());
    }

    pub fn bytes(&self) -> usize {
        self.events.bytes.len()
    }

    /// A person's events with their positions, the latest first.
    pub fn of(&self, person: &str) -> impl ExactSizeIterator<Item = (u64, &[u8])> {
        let (mut next, count) = self.persons.get(person).copied().unwrap_or_default();
        (0..count).map(move |_| {
            let place = next as usize;
            next = self.earlier[place];
            (self.events.position(place), self.events.get(place))
        })
    }
}
