//! Finds an id among a run's events, in under five bytes of memory for each.
//!
//! A fingerprint names a block of the log. About one in eight thousand absent ids gets a block too, so the log decides.

use anyhow::Result;

use super::damage::damaged;
use super::db::{Db, Pen};
use super::key::{Key, Kind};
use super::list::BLOCK_ITEMS;
use super::{codec, event};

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

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Filed {
    bucket: u32,
    entry: u32,
}

impl Ids {
    /// For the events that follow the log position `start`.
    pub fn new(start: u64, fingerprints: &[u64]) -> Self {
        let first_block = start / BLOCK_ITEMS;
        let bucket_count = fingerprints.len() / IDS_PER_BUCKET + 1;
        let mut sorted = Vec::with_capacity(fingerprints.len());
        for (place, &fingerprint) in (start..).zip(fingerprints) {
            let block = (place / BLOCK_ITEMS - first_block) as u32;
            let entry = (fingerprint as u32) << 16 | block;
            sorted.push(Filed { bucket: bucket(fingerprint, bucket_count) as u32, entry });
        }
        sorted.sort_unstable();
        let start_of = |bucket| sorted.partition_point(|filed| filed.bucket < bucket) as u32;
        Self {
            first_block,
            buckets: (0..=bucket_count as u32).map(start_of).collect(),
            entries: sorted.iter().map(|filed| filed.entry).collect(),
        }
    }

    pub fn load(db: &Db, run: u64) -> Result<Self> {
        let ids: Self = codec::decode(&db.get(Key::of_group(Kind::RunIds, run))?)?;
        if ids.is_whole() { Ok(ids) } else { Err(damaged("an index of ids is cut short")) }
    }

    fn is_whole(&self) -> bool {
        let end = self.entries.len() as u32;
        self.buckets.len() > 1 && self.buckets.is_sorted() && self.buckets.last() == Some(&end)
    }

    pub fn save(&self, run: u64, pen: &mut Pen) -> Result<()> {
        pen.put(Key::of_group(Kind::RunIds, run), &codec::encode(self))
    }

    /// The blocks of the log that may hold the id.
    #[inline]
    pub fn blocks(&self, fingerprint: u64) -> impl Iterator<Item = u64> {
        let bucket = bucket(fingerprint, self.buckets.len() - 1);
        let start = self.buckets[bucket] as usize;
        let end = self.buckets[bucket + 1] as usize;
        let matches = move |entry: u32| (entry >> 16) as u16 == fingerprint as u16;
        // Nearly every id is absent. A window of fixed length says so without a branch that depends on memory, which
        // lets the processor wait for many look-ups at once.
        let is_absent = match self.entries[start..].first_chunk::<WINDOW>() {
            Some(window) if end - start <= WINDOW => !window.iter().fold(false, |found, &entry| found | matches(entry)),
            _ => false,
        };
        let entries = if is_absent { &[] } else { &self.entries[start..end] };
        entries.iter().filter(move |&&entry| matches(entry)).map(|&entry| self.first_block + u64::from(entry as u16))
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
            *self = Self { number: Some(number), block: db.get(Key::item(Kind::Log, number))?, resume: 0 };
        }
        for part in [self.resume..self.block.len(), 0..self.resume] {
            let mut rest = &self.block[part.clone()];
            while !rest.is_empty() {
                let event: &[u8] = codec::take(&mut rest)?;
                if event::has_id(event, id)? {
                    self.resume = part.end - rest.len();
                    return Ok(Some(event));
                }
            }
        }
        Ok(None)
    }
}
