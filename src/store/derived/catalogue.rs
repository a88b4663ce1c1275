//! Which checkpoints and views the store has.

use std::cmp::Reverse;
use std::sync::Arc;

use anyhow::Result;
use bincode::{Decode, Encode};

use super::content::Content;
use crate::base::calendar::Year;
use crate::base::keyword::Coded;
use crate::cover::Method;
use crate::store::codec;
use crate::store::damage::damaged;
use crate::store::db::{Db, Pen};
use crate::store::key::Key;
use crate::store::layer::{Layer, Place};
use crate::tariff::Rules;

/// One layer of a stack.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub struct Part {
    pub number: u64,
    pub persons: u64,
}

pub fn load_layers(db: &Db, parts: &[Part]) -> Result<Vec<Arc<Layer>>> {
    parts.iter().map(|part| Layer::load(db, Place::Derived(part.number)).map(Arc::new)).collect()
}

#[derive(Clone, PartialEq, Encode, Decode)]
pub struct Stack {
    pub year: Year,
    method_code: u8,
    fingerprint: String,
    pub position: u64,
    /// The base, then the overlay if there is one.
    pub parts: Vec<Part>,
}

impl Stack {
    pub fn unbuilt(content: Content, year: Year, method: Method, rules: &Rules) -> Self {
        let fingerprint = content.fingerprint(year, rules);
        Self { year, method_code: method.code(), fingerprint, position: 0, parts: Vec::new() }
    }

    /// Of one year and method, the store keeps only one.
    pub fn has_place_of(&self, other: &Self) -> bool {
        self.year == other.year && self.method_code == other.method_code
    }

    /// At any log position.
    pub fn has_content_of(&self, other: &Self) -> bool {
        self.has_place_of(other) && self.fingerprint == other.fingerprint
    }

    pub fn is_valid(&self, content: Content, rules: &Rules) -> bool {
        self.fingerprint == content.fingerprint(self.year, rules)
    }

    pub fn method(&self) -> Result<Method> {
        Method::from_code(self.method_code).ok_or_else(|| damaged("a view or checkpoint names an unknown method"))
    }
}

/// Each list has the latest used first.
#[derive(Clone, Default, PartialEq, Encode, Decode)]
pub struct Catalogue {
    views: Vec<Stack>,
    /// The number of the next layer.
    pub next: u64,
    /// Layers that are still to be removed.
    pub dropped: Vec<u64>,
    /// It must stay last, since format 1 lacks it.
    checkpoints: Vec<Stack>,
}

impl Catalogue {
    pub fn load(db: &Db) -> Result<Self> {
        match db.find(Key::CATALOGUE)? {
            Some(bytes) => codec::decode_extended(&bytes),
            None => Ok(Self::default()),
        }
    }

    pub fn save(&self, pen: &mut Pen) -> Result<()> {
        pen.put(Key::CATALOGUE, &codec::encode(self))
    }

    pub fn stacks(&self, content: Content) -> &[Stack] {
        match content {
            Content::Checkpoint => &self.checkpoints,
            Content::View => &self.views,
        }
    }

    /// The layers that only the former stacks had are dropped.
    pub fn set_stacks(&mut self, content: Content, stacks: Vec<Stack>) {
        let list = match content {
            Content::Checkpoint => &mut self.checkpoints,
            Content::View => &mut self.views,
        };
        let former = std::mem::replace(list, stacks);
        let is_kept = |part: &Part| list.iter().any(|stack| stack.parts.contains(part));
        let unwanted = former.into_iter().flat_map(|stack| stack.parts).filter(|part| !is_kept(part));
        self.dropped.extend(unwanted.map(|part| part.number));
    }

    /// The latest one up to the end of `year` that is valid under these rules.
    pub fn checkpoint(&self, year: Year, method: Method, rules: &Rules) -> Option<&Stack> {
        let is_early = |stack: &&Stack| stack.year <= year && stack.method_code == method.code();
        let mut candidates: Vec<_> = self.checkpoints.iter().filter(is_early).collect();
        candidates.sort_by_key(|stack| Reverse(stack.year));
        candidates.into_iter().find(|stack| stack.is_valid(Content::Checkpoint, rules))
    }
}
