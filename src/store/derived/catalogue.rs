//! Which checkpoints and views the store has.

use std::cmp::Reverse;
use std::fs::DirEntry;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use bincode::{Decode, Encode};

use super::content::Content;
use crate::base::calendar::Year;
use crate::base::keyword::Coded;
use crate::cover::Method;
use crate::store::codec;
use crate::store::damage::damaged;
use crate::store::db::Pen;
use crate::store::folder::Folder;
use crate::store::handle::Store;
use crate::store::key::Key;
use crate::store::layer::Layer;
use crate::system::absence::entries;
use crate::tariff::Rules;

/// One layer of a stack.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub struct Part {
    /// Random, so that no file ever has the name of an earlier one.
    pub number: u64,
    pub persons: u64,
}

impl Part {
    pub fn path(self, folder: &Folder) -> PathBuf {
        folder.derived().join(format!("{:016x}", self.number))
    }
}

/// Absent if a file is gone, as when another command has just replaced it.
pub fn open_layers(folder: &Folder, parts: &[Part]) -> Result<Option<Vec<Arc<Layer>>>> {
    parts.iter().map(|part| Ok(Layer::open(&part.path(folder))?.map(Arc::new))).collect()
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
    fn has_place_of(&self, other: &Self) -> bool {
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

/// Each list has the most useful first.
#[derive(Clone, Default, PartialEq, Encode, Decode)]
pub struct Catalogue {
    checkpoints: Vec<Stack>,
    views: Vec<Stack>,
}

impl Catalogue {
    /// Without the stacks whose files somebody has deleted.
    pub fn load(store: &Store) -> Result<Self> {
        let Some(bytes) = store.db.find(Key::CATALOGUE)? else { return Ok(Self::default()) };
        let mut catalogue: Self = codec::decode(&bytes)?;
        let present: Vec<_> = entries(&store.folder.derived())?.iter().map(DirEntry::path).collect();
        let is_whole = |stack: &Stack| stack.parts.iter().all(|part| present.contains(&part.path(&store.folder)));
        catalogue.checkpoints.retain(is_whole);
        catalogue.views.retain(is_whole);
        Ok(catalogue)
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

    pub fn set_stacks(&mut self, content: Content, stacks: Vec<Stack>) {
        match content {
            Content::Checkpoint => self.checkpoints = stacks,
            Content::View => self.views = stacks,
        }
    }

    /// That stack, and then the others from the most useful on.
    pub fn ranked_after(&self, first: &Stack, content: Content, rules: &Rules) -> Vec<Stack> {
        let mut others: Vec<_> = self.stacks(content).iter().filter(|other| !other.has_place_of(first)).collect();
        // A look at old years must not cost the checkpoint on which the nights depend.
        if content == Content::Checkpoint && others.len() >= content.most_kept() {
            others.sort_by_cached_key(|other| Reverse((other.is_valid(content, rules), other.year)));
        }
        [first].into_iter().chain(others).cloned().collect()
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.checkpoints.iter().chain(&self.views).flat_map(|stack| stack.parts.iter().copied())
    }

    /// The latest one up to the end of `year` that is valid under these rules.
    pub fn checkpoint(&self, year: Year, method: Method, rules: &Rules) -> Option<&Stack> {
        let is_early = |stack: &&Stack| stack.year <= year && stack.method_code == method.code();
        let mut candidates: Vec<_> = self.checkpoints.iter().filter(is_early).collect();
        candidates.sort_by_key(|stack| Reverse(stack.year));
        candidates.into_iter().find(|stack| stack.is_valid(Content::Checkpoint, rules))
    }
}
