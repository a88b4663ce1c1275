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
}

impl Commit {
    /// The first commit has the number 0.
    pub fn load(db: &Db, number: u64) -> Result<Self> {
        let mut found = Self { position: 0, milliseconds: 0 };
        list::each(db, Kind::Commits, number..number + 1, |bytes| {
            found = codec::decode(bytes)?;
            Ok(())
        })?;
        Ok(found)
    }
}
