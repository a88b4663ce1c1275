//! Finds an id among a run's events, in under five bytes of memory for each.
//!
//! A fingerprint names a block of the log. About one in eight thousand absent ids gets a block too, so the log decides.

use anyhow::Result;

use super::db::{Db, Key, Kind};
use super::list::BLOCK_ITEMS;
use super::{codec, damaged};

const IDS_PER_BUCKET: usize = 8;
const WINDOW: usize = 2 * IDS_PER_BUCKET;

pub fn fingerprint(id: &str) -> u64 {
    xxhash_rust::xxh3::xxh3_64(id.as_bytes())
}

#[derive(PartialEq, bincode::Encode, bincode::Decode)]
pub struct Ids {
    first_block: u64,
    /// Where each bucket's entries start, and where the last one's end.
    buckets: Vec<u32>,
    /// A fingerprint's low 16 bits, then the block counted from the first.
    entries: Vec<u32>,
}

fn bucket(fingerprint: u64, buckets: usize) -> usize {
    (((fingerprint >> 32) * buckets as u64) >> 32) as usize
}

impl Ids {
    /// For the events that follow the log position `start`.
    pub fn new(start: u64, fingerprints: &[u64]) -> Self {
        let (first_block, count) = (start / BLOCK_ITEMS, fingerprints.len() / IDS_PER_BUCKET + 1);
        let entry = |(place, &print): (u64, &u64)| {
            (bucket(print, count) as u32, (print as u32) << 16 | (place / BLOCK_ITEMS - first_block) as u32)
        };
        let mut sorted: Vec<_> = (start..).zip(fingerprints).map(entry).collect();
        sorted.sort_unstable();
        let buckets = (0..=count as u32).map(|bucket| sorted.partition_point(|(of, _)| *of < bucket) as u32).collect();
        Self { first_block, buckets, entries: sorted.iter().map(|(_, entry)| *entry).collect() }
    }

    pub fn load(db: &Db, run: u64) -> Result<Self> {
        let ids: Self = codec::decode(&db.get(Key(Kind::RunIds, run, 0))?)?;
        let whole =
            ids.buckets.len() > 1 && ids.buckets.is_sorted() && ids.buckets.last() == Some(&(ids.entries.len() as u32));
        if whole { Ok(ids) } else { Err(damaged("an index of ids is cut short")) }
    }

    /// The blocks of the log that may hold the id.
    #[inline]
    pub fn blocks(&self, fingerprint: u64) -> impl Iterator<Item = u64> {
        let bucket = bucket(fingerprint, self.buckets.len() - 1);
        let (start, end) = (self.buckets[bucket] as usize, self.buckets[bucket + 1] as usize);
        let matches = move |entry: &&u32| (**entry >> 16) as u16 == fingerprint as u16;
        // Nearly every id is absent. A window of fixed length says so without a branch that depends on memory, which
        // lets the processor wait for many look-ups at once.
        let window = self.entries[start..].first_chunk::<WINDOW>().filter(|_| end - start <= WINDOW);
        let is_absent = window.is_some_and(|window| !window.iter().fold(false, |found, entry| found | matches(&entry)));
        (if is_absent { &[] } else { &self.entries[start..end] })
            .iter()
            .filter(matches)
            .map(|entry| self.first_block + u64::from(*entry as u16))
    }
}

/// Looks ids up in blocks of the log. It keeps the last block, since repeated events mostly come in their old order.
#[derive(Default)]
pub struct Finder {
    number: Option<u64>,
    block: Vec<u8>,
    /// Where the event after the last one found starts.
    resume: usize,
}

impl Finder {
    pub fn find(&mut self, db: &Db, number: u64, id: &str) -> Result<Option<&[u8]>> {
        if self.number != Some(number) {
            *self = Self { number: Some(number), block: db.get(Key(Kind::Log, 0, number))?, resume: 0 };
        }
        for part in [self.resume..self.block.len(), 0..self.resume] {
            let mut rest = &self.block[part.clone()];
            while !rest.is_empty() {
                let event: &[u8] = codec::take(&mut rest)?;
                if codec::decode::<(u8, &[u8])>(event)?.1 == id.as_bytes() {
                    self.resume = part.end - rest.len();
                    return Ok(Some(event));
                }
            }
        }
        Ok(None)
    }
}
