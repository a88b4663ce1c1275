//! Writes, merges and removes the layers of stacks.

use std::fs;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::catalogue::{Catalogue, Part, Stack, open_layers};
use super::content::Content;
use super::former;
use crate::store::block_file::NewBlockFile;
use crate::store::db::Pen;
use crate::store::handle::Store;
use crate::store::layer::{Blocks, Entry, Layer};
use crate::store::walk::{Entries, walk};
use crate::system::absence::{entries, if_present};
use crate::system::ownership::unwritable;

/// The overlay is merged into the base, or the stack built anew, once this share of the persons or events is new.
pub const NEW_SHARE: u64 = 6;

/// What a layer is to its stack.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Base,
    Overlay,
}

impl Role {
    /// Only an overlay needs an empty payload: it hides what the base has of the person.
    pub fn add(self, blocks: &mut Blocks, entry: Entry<'_>) {
        if self == Self::Overlay || !entry.payload.is_empty() {
            blocks.push(entry.person, entry.payload);
        }
    }
}

/// Takes a layer's blocks in their order.
type Sink<'a> = &'a mut (dyn FnMut(Blocks) -> Result<()> + Send);

/// The stored stacks, with the sole right to change them.
pub struct Shelf<'a> {
    pub store: &'a Store,
    pen: Pen,
    pub catalogue: Catalogue,
}

impl<'a> Shelf<'a> {
    pub fn open(store: &'a Store, mut pen: Pen) -> Result<Self> {
        former::remove_views(&store.db, &mut pen)?;
        Ok(Self { store, pen, catalogue: Catalogue::load(store)? })
    }

    pub fn layers(&self, parts: &[Part]) -> Result<Vec<Arc<Layer>>> {
        open_layers(&self.store.folder, parts)?.context("a checkpoint or view has just been deleted; try again")
    }

    /// Writes a new layer from the blocks that `fill` hands on.
    pub fn write(&self, fill: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<Part> {
        let mut part = Part { number: fastrand::u64(..), persons: 0 };
        let mut file = NewBlockFile::create(&part.path(&self.store.folder))?;
        fill(&mut |blocks| {
            part.persons += blocks.persons;
            blocks.append_to(&mut file)
        })?;
        file.finish()?;
        Ok(part)
    }

    /// The parts of a stack with one more overlay.
    pub fn pile(&self, parts: &[Part], newer: Part) -> Result<Vec<Part>> {
        let (base, overlay) = match *parts {
            [] => return Ok(vec![newer]),
            [base] => (base, newer),
            [base, older, ..] => (base, self.merge([older, newer], Role::Overlay)?),
        };
        if overlay.persons > base.persons / NEW_SHARE {
            return Ok(vec![self.merge([base, overlay], Role::Base)?]);
        }
        Ok(vec![base, overlay])
    }

    /// One layer in which the later part's persons replace the earlier one's.
    fn merge(&self, parts: [Part; 2], role: Role) -> Result<Part> {
        let layers = self.layers(&parts)?;
        let keep_latest = |blocks: &mut Blocks, entries: Entries<'_>| {
            role.add(blocks, entries.latest());
            Ok(())
        };
        self.write(|sink| walk(&self.store.db, &layers, &|_, _| {}, Blocks::default, keep_latest, sink))
    }

    /// Makes the first of these the catalogue's stacks, and removes the files that none has.
    pub fn keep(&mut self, content: Content, mut stacks: Vec<Stack>) -> Result<()> {
        stacks.truncate(content.most_kept());
        if stacks != self.catalogue.stacks(content) {
            self.catalogue.set_stacks(content, stacks);
            self.catalogue.save(&mut self.pen)?;
            self.pen.flush(true)?;
        }
        let folder = &self.store.folder;
        let wanted: Vec<_> = self.catalogue.parts().map(|part| part.path(folder)).collect();
        for path in entries(&folder.derived())?.iter().map(fs::DirEntry::path) {
            if !wanted.contains(&path) {
                if_present(fs::remove_file(&path)).map_err(|error| unwritable(&path, error))?;
            }
        }
        Ok(())
    }
}
