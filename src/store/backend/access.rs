//! What a backend offers: anybody reads, and one at a time writes.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use bincode::{Decode, Encode};

use crate::store::key::Key;

#[derive(Encode, Decode)]
pub struct Change {
    pub key: Key,
    /// `None` removes the key.
    pub value: Option<Vec<u8>>,
}

pub type Batch = Vec<Change>;

/// What only one may change at a time.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub enum Right {
    Log,
    /// The checkpoints and views.
    Derived,
}

pub trait Backend: Send + Sync {
    fn get(&self, key: Key) -> Result<Option<Vec<u8>>>;

    /// Absent if another keeps the right for longer than `patience`.
    fn lease(self: Arc<Self>, right: Right, patience: Duration) -> Result<Option<Box<dyn Lease>>>;
}

/// The right ends when this is dropped.
pub trait Lease: Send {
    /// Sets each value atomically, in order; a crash keeps some first ones. With `sync`, all are on disk afterwards.
    fn write(&mut self, batch: Batch, sync: bool) -> Result<()>;
}
