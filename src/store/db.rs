//! Compressed values by key, whether sled is in this process or in the service's.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;

use super::backend::{Backend, Batch, Change, Lease, Right};
use super::codec;
use super::damage::damaged;
use super::head::Head;
use super::key::Key;

const BATCH_BYTES: usize = 128 * 1024;
/// What a removal counts towards the size of a batch.
const REMOVAL_BYTES: usize = 1024;
/// A wait for a right is logged this often.
const REMINDER: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub struct Db {
    backend: Arc<dyn Backend>,
}

impl Db {
    pub fn new(backend: Arc<dyn Backend>) -> Self {
        Self { backend }
    }

    /// A value as it is stored.
    pub fn packed(&self, key: Key) -> Result<Option<Vec<u8>>> {
        self.backend.get(key)
    }

    pub fn find(&self, key: Key) -> Result<Option<Vec<u8>>> {
        let Some(packed) = self.packed(key)? else { return Ok(None) };
        let value = lz4_flex::decompress_size_prepended(&packed)
            .map_err(|_| damaged(format_args!("{key} cannot be unpacked")))?;
        Ok(Some(value))
    }

    pub fn get(&self, key: Key) -> Result<Vec<u8>> {
        self.find(key)?.ok_or_else(|| damaged(format_args!("{key} is missing")))
    }

    pub fn head(&self) -> Result<Head> {
        match self.find(Key::HEAD)? {
            Some(bytes) => codec::decode_extended(&bytes),
            None => Ok(Head::default()),
        }
    }

    pub fn lease(&self, right: Right, patience: Duration) -> Result<Option<Box<dyn Lease>>> {
        self.backend.clone().lease(right, patience)
    }

    /// Absent if another keeps the right for longer than `patience`.
    pub fn pen_within(&self, right: Right, patience: Duration) -> Result<Option<Pen>> {
        Ok(self.lease(right, patience)?.map(|lease| Pen { lease, batch: Batch::new(), bytes: 0 }))
    }

    /// Waits until nobody else has the right.
    pub fn pen(&self, right: Right) -> Result<Pen> {
        loop {
            if let Some(pen) = self.pen_within(right, REMINDER)? {
                return Ok(pen);
            }
            tracing::info!("waiting for another command that writes to the store");
        }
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
        self.bytes += value.as_ref().map_or(REMOVAL_BYTES, Vec::len);
        self.batch.push(Change { key, value });
        Ok(())
    }

    pub fn flush(&mut self, sync: bool) -> Result<()> {
        self.bytes = 0;
        self.lease.write(std::mem::take(&mut self.batch), sync)
    }
}
