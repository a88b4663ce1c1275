//! Compressed values by key, whether sled is in this process or in the service's.

use std::sync::Arc;

use anyhow::Result;
use bincode::{Decode, Encode};

use super::codec::{self, Head};
use super::damaged;

const BATCH_BYTES: usize = 128 * 1024;

/// The numbers are part of the store's format.
#[derive(Clone, Copy, Debug, Encode, Decode)]
pub enum Kind {
    Head = 0,
    Commits = 1,
    Refused = 2,
    RefusedHash = 3,
    Log = 4,
    Run = 5,
    RunFences = 6,
    RunIds = 7,
    Views = 8,
    View = 9,
    ViewFences = 10,
}

#[derive(Clone, Copy, Debug, Encode, Decode)]
pub struct Key(pub Kind, pub u64, pub u64);

pub const HEAD: Key = Key(Kind::Head, 0, 0);

/// A value to set, or `None` to remove.
pub type Batch = Vec<(Key, Option<Vec<u8>>)>;

/// What only one may change at a time.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub enum Right {
    Log,
    Views,
}

pub trait Backend: Send + Sync {
    fn get(&self, key: Key) -> Result<Option<Vec<u8>>>;

    /// Waits until nobody else has the right.
    fn lease(self: Arc<Self>, right: Right) -> Result<Box<dyn Lease>>;
}

/// The right ends when this is dropped.
pub trait Lease: Send {
    /// Sets each value atomically, in order; a crash keeps some first ones. With `sync`, all are on disk afterwards.
    fn write(&mut self, batch: Batch, sync: bool) -> Result<()>;
}

#[derive(Clone)]
pub struct Db(pub(super) Arc<dyn Backend>);

impl Db {
    pub fn new(backend: Arc<dyn Backend>) -> Self {
        Self(backend)
    }

    pub fn find(&self, key: Key) -> Result<Option<Vec<u8>>> {
        let unpack = |packed: Vec<u8>| {
            lz4_flex::decompress_size_prepended(&packed)
                .map_err(|_| damaged(format_args!("{key:?} cannot be unpacked")))
        };
        self.0.get(key)?.map(unpack).transpose()
    }

    pub fn get(&self, key: Key) -> Result<Vec<u8>> {
        self.find(key)?.ok_or_else(|| damaged(format_args!("{key:?} is missing")))
    }

    pub fn head(&self) -> Result<Head> {
        self.find(HEAD)?.map_or(Ok(Head::default()), |bytes| codec::decode(&bytes))
    }

    pub fn pen(&self, right: Right) -> Result<Pen> {
        Ok(Pen { lease: self.0.clone().lease(right)?, batch: Batch::new(), bytes: 0 })
    }
}

/// Writes in order, in batches of a bounded size.
pub struct Pen {
    lease: Box<dyn Lease>,
    batch: Batch,
    bytes: usize,
}

impl Pen {
    pub fn put(&mut self, key: Key, value: &[u8]) -> Result<()> {
        self.add(key, Some(lz4_flex::compress_prepend_size(value)))
    }

    pub fn remove(&mut self, key: Key) -> Result<()> {
        self.add(key, None)
    }

    fn add(&mut self, key: Key, value: Option<Vec<u8>>) -> Result<()> {
        if self.bytes > BATCH_BYTES {
            self.flush(false)?;
        }
        self.bytes += value.as_ref().map_or(1024, Vec::len);
        self.batch.push((key, value));
        Ok(())
    }

    pub fn flush(&mut self, sync: bool) -> Result<()> {
        self.bytes = 0;
        self.lease.write(std::mem::take(&mut self.batch), sync)
    }
}
