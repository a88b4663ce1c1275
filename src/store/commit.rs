//! When events arrived.

use anyhow::Result;
use bincode::{Decode, Encode};
use serde::{Deserialize, Serialize};

use super::db::Db;
use super::key::Kind;
use super::{codec, list};

/// The arrival time of the events up to a log position.
#[derive(Clone, Copy, Debug, Encode, Decode, Serialize, Deserialize)]
pub struct Commit {
    pub position: u64,
    /// Since 1970.
    pub milliseconds: i64,
    /// How many of the stream's messages had been read; format 1 lacks it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sequence: Option<u64>,
}

impl Commit {
    /// The state of a store before its first commit.
    pub const NONE: Self = Self { position: 0, milliseconds: 0, sequence: Some(0) };

    /// The first commit has the number 0.
    pub fn load(db: &Db, number: u64) -> Result<Self> {
        let mut found = Self::NONE;
        list::each(db, Kind::Commits, number..number + 1, |bytes| {
            found = codec::decode_extended(bytes)?;
            Ok(())
        })?;
        Ok(found)
    }

    /// Visits the first `count` commits.
    pub fn each(db: &Db, count: u64, mut visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        list::each(db, Kind::Commits, 0..count, |bytes| visit(codec::decode_extended(bytes)?))
    }

    /// Among the first `count` commits, the last of the first ones for which `is_early` holds.
    pub fn last_where(db: &Db, count: u64, is_early: impl Fn(&Self) -> bool) -> Result<Self> {
        let mut undecided = 0..count;
        let mut last = Self::NONE;
        while !undecided.is_empty() {
            let middle = undecided.start.midpoint(undecided.end);
            let commit = Self::load(db, middle)?;
            if is_early(&commit) {
                undecided.start = middle + 1;
                last = commit;
            } else {
                undecided.end = middle;
            }
        }
        Ok(last)
    }
}
