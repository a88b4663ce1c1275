//! Immutable blocks sorted by person.

use std::borrow::Cow;
use std::path::Path;

use anyhow::Result;
use bincode::{BorrowDecode, Encode};
use compact_str::CompactString;

use super::block_file::{BlockFile, NewBlockFile, Opened};
use super::codec;
use super::db::{Db, Pen};
use super::key::{Key, Kind};

const BLOCK_BYTES: usize = 16 * 1024;

/// A person, and its payload in one layer.
#[derive(Clone, Copy, Encode, BorrowDecode)]
pub struct Entry<'a> {
    pub person: &'a str,
    pub payload: &'a [u8],
}

/// An [`Entry`] that is quicker to read, since its person is not checked to be text.
#[derive(BorrowDecode)]
struct RawEntry<'a> {
    person: &'a [u8],
    payload: &'a [u8],
}

/// Where a layer is in sled.
#[derive(Clone, Copy)]
pub enum Place {
    Run(u64),
    /// Of release 0.1.
    View(u64),
}

impl Place {
    fn block(self, number: usize) -> Key {
        let number = number as u64;
        match self {
            Self::Run(group) => Key { kind: Kind::Run, group, number },
            Self::View(group) => Key { kind: Kind::View, group, number },
        }
    }

    fn fences(self) -> Key {
        match self {
            Self::Run(group) => Key::of_group(Kind::RunFences, group),
            Self::View(group) => Key::of_group(Kind::ViewFences, group),
        }
    }

    /// Removes a layer, also one that was left unfinished.
    pub fn remove(self, db: &Db, pen: &mut Pen) -> Result<()> {
        let mut blocks = 0;
        while db.packed(self.block(blocks))?.is_some() {
            blocks += 1;
        }
        for number in (0..blocks).rev() {
            pen.remove(self.block(number))?;
        }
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
            codec::append(block, Entry { person, payload });
        }
    }

    /// Their persons come after all that the file has.
    pub fn append_to(self, file: &mut NewBlockFile) -> Result<()> {
        self.fences.into_iter().zip(self.blocks).try_for_each(|(fence, block)| file.push(fence, &block))
    }
}

/// A layer that is being stored.
pub struct NewLayer {
    place: Place,
    fences: Vec<CompactString>,
}

impl NewLayer {
    pub fn at(place: Place) -> Self {
        Self { place, fences: Vec::new() }
    }

    /// Stores further blocks, whose persons come after all earlier ones.
    pub fn extend(&mut self, more: Blocks, pen: &mut Pen) -> Result<()> {
        for (fence, block) in more.fences.into_iter().zip(more.blocks) {
            pen.put(self.place.block(self.fences.len()), &block)?;
            self.fences.push(fence);
        }
        Ok(())
    }

    pub fn finish(self, pen: &mut Pen) -> Result<Layer> {
        let mut bytes = Vec::new();
        for fence in &self.fences {
            codec::append(&mut bytes, fence.as_str());
        }
        pen.put(self.place.fences(), &bytes)?;
        Ok(Layer { fences: self.fences, source: Source::Stored(self.place) })
    }
}

enum Source {
    Memory(Vec<Vec<u8>>),
    Stored(Place),
    File(BlockFile),
}

pub struct Layer {
    fences: Vec<CompactString>,
    source: Source,
}

impl From<Blocks> for Layer {
    fn from(blocks: Blocks) -> Self {
        Self { fences: blocks.fences, source: Source::Memory(blocks.blocks) }
    }
}

/// A person who is looked up.
struct Wanted<'a> {
    person: &'a [u8],
    /// Among all who are looked up.
    place: usize,
    block: usize,
}

impl Layer {
    pub fn load(db: &Db, place: Place) -> Result<Self> {
        let bytes = db.get(place.fences())?;
        let mut fences = Vec::new();
        for fence in codec::items::<&str>(&bytes) {
            fences.push(fence?.into());
        }
        Ok(Self { fences, source: Source::Stored(place) })
    }

    /// Absent if there is no such file.
    pub fn open(path: &Path) -> Result<Option<Self>> {
        Ok(BlockFile::open(path)?.map(|Opened { fences, file }| Self { fences, source: Source::File(file) }))
    }

    /// The first person of each block.
    pub fn fences(&self) -> &[CompactString] {
        &self.fences
    }

    pub fn block(&self, db: &Db, number: usize) -> Result<Cow<'_, [u8]>> {
        Ok(match &self.source {
            Source::Memory(blocks) => Cow::Borrowed(&blocks[number]),
            Source::Stored(place) => Cow::Owned(db.get(place.block(number))?),
            Source::File(file) => Cow::Owned(file.block(number)?),
        })
    }

    /// The only block that can hold the person.
    pub fn block_of(&self, person: &str) -> Option<usize> {
        self.fences.partition_point(|fence| fence.as_str() <= person).checked_sub(1)
    }

    /// The first persons that are not before `first`.
    pub fn persons_from(&self, db: &Db, first: &str, most: usize) -> Result<Vec<CompactString>> {
        let mut persons = Vec::new();
        for number in self.block_of(first).unwrap_or(0)..self.fences.len() {
            for entry in codec::items::<Entry<'_>>(&self.block(db, number)?) {
                let person = entry?.person;
                if person >= first {
                    persons.push(person.into());
                }
                if persons.len() >= most {
                    return Ok(persons);
                }
            }
        }
        Ok(persons)
    }

    /// Visits the payloads of some persons, given in ascending order, each with the person's place among them.
    pub fn look_up(
        &self,
        db: &Db,
        persons: &[impl AsRef<str>],
        mut visit: impl FnMut(usize, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut wanted = Vec::new();
        for (place, person) in persons.iter().map(AsRef::as_ref).enumerate() {
            if let Some(block) = self.block_of(person) {
                wanted.push(Wanted { person: person.as_bytes(), place, block });
            }
        }
        for neighbours in wanted.chunk_by(|left, right| left.block == right.block) {
            let block = self.block(db, neighbours[0].block)?;
            look_up_in_block(&block, neighbours, &mut visit)?;
        }
        Ok(())
    }
}

fn look_up_in_block(
    block: &[u8],
    wanted: &[Wanted<'_>],
    mut visit: impl FnMut(usize, &[u8]) -> Result<()>,
) -> Result<()> {
    let mut remaining = wanted.iter().peekable();
    for entry in codec::items::<RawEntry<'_>>(block) {
        let entry = entry?;
        while let Some(reached) = remaining.next_if(|next| next.person <= entry.person) {
            if reached.person == entry.person {
                visit(reached.place, entry.payload)?;
            }
        }
        if remaining.peek().is_none() {
            break;
        }
    }
    Ok(())
}
