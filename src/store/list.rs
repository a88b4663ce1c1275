//! Append-only lists in blocks of a fixed count: the log, and the times of its commits.

use std::ops::Range;

use anyhow::Result;

use super::db::{Db, Key, Kind, Pen};
use super::{codec, damaged};

pub const BLOCK_ITEMS: u64 = 256;

/// Visits the items at these places; the first of the list has the place 0.
pub fn each(db: &Db, kind: Kind, places: Range<u64>, mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let mut next = places.start;
    while next < places.end {
        let (number, skipped) = (next / BLOCK_ITEMS, next % BLOCK_ITEMS);
        let block = db.get(Key(kind, 0, number))?;
        let mut items = codec::items(&block).skip(skipped as usize);
        while next < places.end.min((number + 1) * BLOCK_ITEMS) {
            visit(items.next().ok_or_else(|| damaged(format_args!("block {number} of {kind:?} is too short")))??)?;
            next += 1;
        }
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
        each(db, kind, length - length % BLOCK_ITEMS..length, |item| {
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
            Ok(())
        } else {
            pen.put(Key(self.kind, 0, (self.length - 1) / BLOCK_ITEMS), &self.open)
        }
    }
}
