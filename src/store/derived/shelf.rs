//! Writes, merges and removes the layers of stacks.

use std::time::Duration;

use anyhow::Result;

use super::catalogue::{Catalogue, Part, Stack, load_layers};
use super::content::Content;
use crate::store::backend::Right;
use crate::store::db::{Db, Pen};
use crate::store::layer::{Blocks, Entry, NewLayer, Place};
use crate::store::walk::{Entries, walk};

/// The overlay is merged into the base, or the stack built anew, once this share of the persons or events is new.
pub const NEW_SHARE: u64 = 6;
/// The service takes a moment to notice that a reader has gone. A reader that stays leaves the removal to a later user.
const READERS_LEAVE: Duration = Duration::from_millis(100);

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
    db: &'a Db,
    pen: Pen,
    pub catalogue: Catalogue,
}

impl<'a> Shelf<'a> {
    pub fn open(db: &'a Db, pen: Pen) -> Result<Self> {
        Ok(Self { db, pen, catalogue: Catalogue::load(db)? })
    }

    /// Writes a new layer from the blocks that `fill` hands on.
    pub fn write(&mut self, fill: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<Part> {
        let number = self.catalogue.next;
        self.catalogue.next += 1;
        let place = Place::Derived(number);
        // An attempt that was cut off may have left blocks under this number.
        place.remove(self.db, &mut self.pen)?;
        self.pen.flush(false)?;
        let mut layer = NewLayer::at(place);
        let mut persons = 0;
        fill(&mut |blocks| {
            persons += blocks.persons;
            layer.extend(blocks, &mut self.pen)
        })?;
        layer.finish(&mut self.pen)?;
        self.pen.flush(false)?;
        Ok(Part { number, persons })
    }

    /// The parts of a stack with one more overlay.
    pub fn pile(&mut self, parts: &[Part], newer: Part) -> Result<Vec<Part>> {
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
    fn merge(&mut self, parts: [Part; 2], role: Role) -> Result<Part> {
        let db = self.db;
        let layers = load_layers(db, &parts)?;
        // No stack has the later one yet, so none will drop it.
        self.catalogue.dropped.extend(parts.last().map(|later| later.number));
        let keep_latest = |blocks: &mut Blocks, entries: Entries<'_>| {
            role.add(blocks, entries.latest());
            Ok(())
        };
        self.write(|sink| walk(db, &layers, &|_, _| {}, Blocks::default, keep_latest, sink))
    }

    /// Makes the first of these the catalogue's stacks, and removes the layers that none uses any more.
    pub fn keep(&mut self, content: Content, mut stacks: Vec<Stack>) -> Result<()> {
        stacks.truncate(content.most_kept());
        let is_changed = stacks != self.catalogue.stacks(content);
        if is_changed {
            self.catalogue.set_stacks(content, stacks);
            // Saved before the removal too, so that a crash leaves no stack without its layers.
            self.catalogue.save(&mut self.pen)?;
            self.pen.flush(false)?;
        }
        let has_removed = self.remove_dropped()?;
        if is_changed || has_removed { self.pen.flush(true) } else { Ok(()) }
    }

    fn remove_dropped(&mut self) -> Result<bool> {
        if self.catalogue.dropped.is_empty() {
            return Ok(false);
        }
        let Some(_alone) = self.db.lease(Right::Removing, READERS_LEAVE)? else { return Ok(false) };
        for number in std::mem::take(&mut self.catalogue.dropped) {
            Place::Derived(number).remove(self.db, &mut self.pen)?;
        }
        self.catalogue.save(&mut self.pen)?;
        self.pen.flush(false)?;
        Ok(true)
    }
}
