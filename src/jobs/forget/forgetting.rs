//! The result of `forget`, as a preview and afterwards.

use compact_str::CompactString;
use serde::Serialize;

use crate::base::calendar::Year;
use crate::base::names::PersonId;
use crate::store::Digest;

/// What an erasure takes, and whom it has to leave.
#[derive(Default, Serialize)]
pub struct Forgetting {
    /// False for a preview.
    pub erased: bool,
    pub through: Option<Year>,
    /// In ascending order.
    pub persons: Vec<CompactString>,
    pub events: usize,
    pub refusals: usize,
    /// The sealed years that lose their per-cover file.
    pub cover_files: Vec<Year>,
    pub staying: Vec<Staying>,
    /// How many of the stream's messages the store has read, and so no longer needs.
    pub stream_sequence: Option<u64>,
    #[serde(skip)]
    pub(super) digests: Vec<Digest>,
    #[serde(skip)]
    pub(super) first_year: Option<Year>,
}

#[derive(Serialize)]
pub struct Staying {
    pub person: PersonId,
    pub reason: String,
}

impl Forgetting {
    pub fn is_empty(&self) -> bool {
        self.persons.is_empty() && self.cover_files.is_empty()
    }

    pub(super) fn has(&self, person: &str) -> bool {
        self.persons.binary_search_by(|known| known.as_str().cmp(person)).is_ok()
    }
}
