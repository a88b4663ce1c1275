//! Immutable blocks sorted by person, and the parallel walk that merges several such layers.

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::Result;
use compact_str::CompactString;

use super::codec;
use super::db::{Db, Key, Kind, Pen};
use crate::system::parallel::{Progress, in_order};

const BLOCK_BYTES: usize = 16 * 1024;
/// A walk's share of work has about this many blocks of each layer. The blocks at its edges are read twice.
const BLOCKS_PER_SHARE: usize = 12;

/// Where a layer is stored.
#[derive(Clone, Copy)]
pub enum Place {
    Run(u64),
    View(u64),
}

impl Place {
    fn block(self, number: usize) -> Key {
        match self {
            Self::Run(run) => Key(Kind::Run, run, number as u64),
            Self::View(layer) => Key(Kind::View, layer, number as u64),
        }
    }

    fn fences(self) -> Key {
        match self {
            Self::Run(run) => Key(Kind::RunFences, run, 0),
            Self::View(layer) => Key(Kind::ViewFences, layer, 0),
        }
    }

    /// Removes a layer, also one that was left unfinished.
    pub fn remove(self, db: &Db, pen: &mut Pen) -> Result<()> {
        let mut blocks = 0;
        while db.0.get(self.block(blocks))?.is_some() {
            blocks += 1;
        }
        (0..blocks).rev().try_for_each(|number| pen.remove(self.block(number)))?;
        pen.remove(self.fences())
    }
}

/// Blocks in memory. Each person has one entry, and they come in ascending order.
#[derive(Default)]
pub struct Blocks {
    /// The first person of each block.
    fences: Vec<CompactString>,
    blocks: Vec<Vec<u8>>,
    pub persons: u64,
}

impl Blocks {
    pub fn push(&mut self, person: &str, payload: &[u8]) {
        self.persons += 1;
        if self.blocks.last().is_none_or(|block| block.len() >= BLOCK_BYTES) {
            self.fences.push(person.into());
            self.blocks.push(Vec::with_capacity(BLOCK_BYTES + 1024));
        }
        if let Some(block) = self.blocks.last_mut() {
            codec::append(block, (person, payload));
        }
    }
}

pub struct Layer {
    fences: Vec<CompactString>,
    /// Absent for a layer in memory.
    place: Option<Place>,
    blocks: Vec<Vec<u8>>,
}

impl From<Blocks> for Layer {
    fn from(blocks: Blocks) -> Self {
        Self { fences: blocks.fences, place: None, blocks: blocks.blocks }
    }
}

impl Layer {
    pub fn empty(place: Place) -> Self {
        Self { fences: Vec::new(), place: Some(place), blocks: Vec::new() }
    }

    pub fn load(db: &Db, place: Place) -> Result<Self> {
        let bytes = db.get(place.fences())?;
        Ok(Self {
            fences: codec::items::<&str>(&bytes).map(|fence| fence.map(Into::into)).collect::<Result<_>>()?,
            ..Self::empty(place)
        })
    }

    /// Stores further blocks, whose persons come after all earlier ones.
    pub fn extend(&mut self, more: Blocks, pen: &mut Pen) -> Result<()> {
        for ((fence, block), place) in more.fences.into_iter().zip(more.blocks).zip(self.place.iter().cycle()) {
            pen.put(place.block(self.fences.len()), &block)?;
            self.fences.push(fence);
        }
        Ok(())
    }

    pub fn finish(&self, pen: &mut Pen) -> Result<()> {
        let mut bytes = Vec::new();
        self.fences.iter().for_each(|fence| codec::append(&mut bytes, fence.as_str()));
        self.place.map_or(Ok(()), |place| pen.put(place.fences(), &bytes))
    }

    fn block(&self, db: &Db, number: usize) -> Result<Cow<'_, [u8]>> {
        self.place.map_or_else(
            || Ok(Cow::Borrowed(&self.blocks[number][..])),
            |place| db.get(place.block(number)).map(Cow::Owned),
        )
    }

    /// The only block that can hold the person.
    fn block_of(&self, person: &str) -> Option<usize> {
        self.fences.partition_point(|fence| fence.as_str() <= person).checked_sub(1)
    }

    /// Visits the payloads of some persons, given in ascending order, each with the person's place among them.
    pub fn look_up(
        &self,
        db: &Db,
        persons: &[impl AsRef<str>],
        mut visit: impl FnMut(usize, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let wanted: Vec<_> = persons
            .iter()
            .enumerate()
            .filter_map(|(place, person)| Some((self.block_of(person.as_ref())?, place)))
            .collect();
        for neighbours in wanted.chunk_by(|left, right| left.0 == right.0) {
            let block = self.block(db, neighbours[0].0)?;
            let mut places = neighbours.iter().map(|(_, place)| *place).peekable();
            for entry in codec::items::<(&[u8], &[u8])>(&block) {
                let (person, payload) = entry?;
                while let Some(place) = places.next_if(|&place| persons[place].as_ref().as_bytes() <= person) {
                    if persons[place].as_ref().as_bytes() == person {
                        visit(place, payload)?;
                    }
                }
                if places.peek().is_none() {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// A person, and its payload in one layer.
pub type Entry<'a> = (&'a str, &'a [u8]);

/// Calls `visit` with each person's entries in the order of the layers. The persons of one share go into one `T`.
pub fn walk<T: Send>(
    db: &Db,
    layers: &[Arc<Layer>],
    progress: Progress<'_>,
    start: impl Fn() -> T + Sync,
    visit: impl Fn(&mut T, &[Entry<'_>]) -> Result<()> + Sync,
    sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let mut fences: Vec<&str> = layers.iter().flat_map(|layer| &layer.fences).map(AsRef::as_ref).collect();
    fences.sort_unstable();
    let mut bounds: Vec<_> = fences.into_iter().step_by(BLOCKS_PER_SHARE * layers.len().max(4)).collect();
    bounds.dedup();
    let shares: Vec<_> =
        bounds.iter().enumerate().map(|(place, &first)| (first, bounds.get(place + 1).copied())).collect();
    let work = |&(first, end): &(&str, Option<&str>)| {
        let is_before_end = |person: &str| end.is_none_or(|end| person < end);
        let mut blocks = Vec::new();
        for layer in layers {
            for number in layer.block_of(first).unwrap_or(0)..layer.fences.partition_point(|fence| is_before_end(fence))
            {
                blocks.push(layer.block(db, number)?);
            }
        }
        let mut entries = Vec::new();
        for entry in blocks.iter().flat_map(|block| codec::items::<Entry<'_>>(block)) {
            entries.extend(Some(entry?).filter(|(person, _)| first <= *person && is_before_end(person)));
        }
        // A stable sort merges the layers' sorted stretches, and keeps the layers' order within a person.
        entries.sort_by_key(|(person, _)| *person);
        let mut result = start();
        entries.chunk_by(|left, right| left.0 == right.0).try_for_each(|person| visit(&mut result, person))?;
        Ok(result)
    };
    in_order(&shares, progress, work, sink)
}
