//! Append-only lists in blocks of a fixed count: the log, and the times of its commits.

use std::ops::Range;

use anyhow::Result;

use super::codec;
use super::damage::damaged;
use super::db::{Db, Pen};
use super::key::{Key, Kind};

pub const BLOCK_ITEMS: u64 = 256;

/// Visits the items at these places; the first of the list has the place 0.
pub fn each(db: &Db, kind: Kind, places: Range<u64>, mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let mut next = places.start;
    while next < places.end {
        let number = next / BLOCK_ITEMS;
        let skipped = next % BLOCK_ITEMS;
        let end = places.end.min((number + 1) * BLOCK_ITEMS);
        let block = db.get(Key::item(kind, number))?;
        let mut items = codec::items(&block).skip(skipped as usize);
        for _ in next..end {
            let item = items.next().ok_or_else(|| damaged(format_args!("block {number} of {kind:?} is too short")))?;
            visit(item?)?;
        }
        next = end;
    }
    Ok(())
}

/// The last block is written again and again as it fills. Its committed items stay the same, so readers are safe.
pub struct Appender {
    kind: Kind,
    length: u64,
    open: Vec<u8>,
}

impl Appender {
    pub fn open(db: &Db, kind: Kind, length: u64) -> Result<Self> {
        let mut open = Vec::new();
        let block_start = length - length % BLOCK_ITEMS;
        each(db, kind, block_start..length, |item| {
            codec::append(&mut open, item);
            Ok(())
        })?;
        Ok(Self { kind, length, open })
    }

    pub fn push(&mut self, item: &[u8], pen: &mut Pen) -> Result<()> {
        codec::append(&mut self.open, item);
        self.length += 1;
        if self.length.is_multiple_of(BLOCK_ITEMS) {
            self.save(pen)?;
            self.open.clear();
        }
        Ok(())
    }

    pub fn save(&self, pen: &mut Pen) -> Result<()> {
        if self.open.is_empty() {
            return Ok(());
        }
        let number = (self.length - 1) / BLOCK_ITEMS;
        pen.put(Key::item(self.kind, number), &self.open)
    }
}
