//! The files of a backup.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::base::partition::Partitions;
use crate::store::head::Cursor;
use crate::store::refusal::Refusal;

/// Format 2 adds to format 1, as the store's does.
pub const FORMAT: u32 = 2;
pub const MANIFEST: &str = "manifest.json";
pub const EVENTS: &str = "events.jsonl";
pub const COMMITS: &str = "commits.jsonl";
pub const REFUSED: &str = "refused.jsonl";

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub backup_format: u32,
    pub log_position: u64,
    pub partitions: Partitions,
    pub cursor: Option<Cursor>,
    /// SHA-256 of every other file.
    pub files: BTreeMap<String, String>,
}

/// In the place of an event that was erased.
#[derive(Serialize, Deserialize)]
pub struct ErasedLine {
    pub erased: String,
}

impl ErasedLine {
    pub const START: &[u8] = b"{\"erased\":";
}

#[derive(Serialize, Deserialize)]
pub struct RefusedLine {
    source: String,
    reason: String,
    content_hex: String,
}

impl RefusedLine {
    pub fn of(refusal: Refusal) -> Self {
        Self { source: refusal.source, reason: refusal.reason, content_hex: hex::encode(refusal.content) }
    }

    pub fn into_refusal(self) -> Result<Refusal> {
        Ok(Refusal { source: self.source, reason: self.reason, content: hex::decode(self.content_hex)? })
    }
}
