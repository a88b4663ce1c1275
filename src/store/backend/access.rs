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

/// What one at a time may do, unless it only reads.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub enum Right {
    Log,
    /// Changing the checkpoints and views.
    Derived,
    /// Reading a checkpoint, however long that takes. It holds up nothing but `Removing`.
    Reading,
    /// Removing the layers that a reader may still have open.
    Removing,
}

impl Right {
    pub fn excludes(self, other: Self) -> bool {
        match self {
            Self::Log | Self::Derived => other == self,
            Self::Reading => other == Self::Removing,
            Self::Removing => matches!(other, Self::Reading | Self::Removing),
        }
    }
}

pub trait Backend: Send + Sync {
    fn get(&self, key: Key) -> Result<Option<Vec<u8>>>;

    /// Absent if another keeps the right for longer than `patience`.
    fn lease(self: Arc<Self>, right: Right, patience: Duration) -> Result<Option<Box<dyn Lease>>>;
}

/// The right ends when this is dropped.
pub trait Lease: Send + Sync {
    /// Sets each value atomically, in order; a crash keeps some first ones. With `sync`, all are on disk afterwards.
    fn write(&mut self, batch: Batch, sync: bool) -> Result<()>;
}
