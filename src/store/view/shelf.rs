//! Writes, merges and removes the layers of views.

use std::sync::Arc;

use anyhow::Result;

use super::catalogue::{Catalogue, Part, View};
use crate::store::db::{Db, Pen};
use crate::store::layer::{Blocks, Entry, Layer, NewLayer, Place};
use crate::store::walk::{Entries, walk};

const KEPT_VIEWS: usize = 3;

/// What a layer is to its view.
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

/// The stored views, with the sole right to change them.
pub struct Shelf<'a> {
    pub db: &'a Db,
    pen: Pen,
    pub catalogue: Catalogue,
}

impl<'a> Shelf<'a> {
    pub fn open(db: &'a Db, pen: Pen) -> Result<Self> {
        Ok(Self { db, pen, catalogue: Catalogue::load(db)? })
    }

    pub fn load(&self, parts: &[Part]) -> Result<Vec<Arc<Layer>>> {
        parts.iter().map(|part| Layer::load(self.db, Place::View(part.number)).map(Arc::new)).collect()
    }

    /// Writes a new layer from the blocks that `fill` hands on.
    pub fn write(&mut self, fill: impl FnOnce(Sink<'_>) -> Result<()>) -> Result<Part> {
        let number = self.catalogue.next;
        self.catalogue.next += 1;
        let place = Place::View(number);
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

    /// One layer in which the later part's persons replace the earlier one's.
    pub fn merge(&mut self, earlier: Part, later: Part, role: Role) -> Result<Part> {
        let db = self.db;
        let parts = [earlier, later];
        let layers = self.load(&parts)?;
        self.catalogue.drop_parts(&parts);
        let keep_latest = |blocks: &mut Blocks, entries: Entries<'_>| {
            role.add(blocks, entries.latest());
            Ok(())
        };
        self.write(|sink| walk(db, &layers, &|_, _| {}, Blocks::default, keep_latest, sink))
    }

    /// Makes the first of these the catalogue's views, and removes the layers that none uses any more.
    pub fn keep(&mut self, mut views: Vec<View>) -> Result<()> {
        for unwanted in views.split_off(views.len().min(KEPT_VIEWS)) {
            self.catalogue.drop_parts(&unwanted.parts);
        }
        if views == self.catalogue.views && self.catalogue.dropped.is_empty() {
            return Ok(());
        }
        self.catalogue.views = views;
        // Saved before the removal too, so that a crash leaves no view without its layers.
        self.catalogue.save(&mut self.pen)?;
        for number in std::mem::take(&mut self.catalogue.dropped) {
            Place::View(number).remove(self.db, &mut self.pen)?;
        }
        self.catalogue.save(&mut self.pen)?;
        self.pen.flush(true)
    }
}
