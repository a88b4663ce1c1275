//! The parallel walk that merges several layers, person by person.

use std::borrow::Cow;
use std::sync::Arc;

use anyhow::Result;

use super::codec;
use super::db::Db;
use super::layer::{Entry, Layer};
use crate::system::parallel::{Progress, in_order};

/// A walk's share of work has about this many blocks of each layer. The blocks at its edges are read twice.
const BLOCKS_PER_SHARE: usize = 12;

#[derive(Clone, Copy)]
struct Found<'a> {
    /// The place among the layers of the walk.
    layer: usize,
    entry: Entry<'a>,
}

/// One person's entries in the order of the layers. There is at least one.
#[derive(Clone, Copy)]
pub struct Entries<'a>(&'a [Found<'a>]);

impl<'a> Entries<'a> {
    pub fn payloads(self) -> impl Iterator<Item = &'a [u8]> {
        self.below(usize::MAX)
    }

    /// The payloads in so many first layers.
    pub fn below(self, layers: usize) -> impl Iterator<Item = &'a [u8]> {
        self.0.iter().take_while(move |found| found.layer < layers).map(|found| found.entry.payload)
    }

    /// The last payload in the layers after those.
    pub fn latest_from(self, layers: usize) -> Option<&'a [u8]> {
        self.0.last().filter(|found| found.layer >= layers).map(|found| found.entry.payload)
    }

    /// That of the last layer which has the person.
    pub fn latest(self) -> Entry<'a> {
        self.0[self.0.len() - 1].entry
    }

    pub fn person(self) -> &'a str {
        self.latest().person
    }
}

/// The persons from `first` up to, and without, `end`.
struct Share<'a> {
    first: &'a str,
    end: Option<&'a str>,
}

impl Share<'_> {
    fn is_before_end(&self, person: &str) -> bool {
        self.end.is_none_or(|end| person < end)
    }

    fn blocks<'l>(&self, db: &Db, layer: &'l Layer) -> Result<Vec<Cow<'l, [u8]>>> {
        let start = layer.block_of(self.first).unwrap_or(0);
        let end = layer.fences().partition_point(|fence| self.is_before_end(fence));
        (start..end).map(|number| layer.block(db, number)).collect()
    }

    /// Of each layer's blocks.
    fn sorted_entries<'b>(&self, layers: &'b [Vec<Cow<'_, [u8]>>]) -> Result<Vec<Found<'b>>> {
        let mut entries = Vec::new();
        for (layer, blocks) in layers.iter().enumerate() {
            let start = entries.len();
            for entry in blocks.iter().flat_map(|block| codec::items(block)) {
                entries.push(Found { layer, entry: entry? });
            }
            // The blocks at the edges have persons of other shares too.
            let early = entries[start..].partition_point(|found| found.entry.person < self.first);
            entries.drain(start..start + early);
            let own = entries[start..].partition_point(|found| self.is_before_end(found.entry.person));
            entries.truncate(start + own);
        }
        if layers.len() > 1 {
            // A stable sort merges the layers' sorted stretches, and keeps the layers' order within a person.
            entries.sort_by_key(|found| found.entry.person);
        }
        Ok(entries)
    }
}

fn shares(layers: &[Arc<Layer>]) -> Vec<Share<'_>> {
    let mut fences: Vec<&str> = layers.iter().flat_map(|layer| layer.fences()).map(AsRef::as_ref).collect();
    fences.sort_unstable();
    let fences_per_share = BLOCKS_PER_SHARE * layers.len().max(4);
    let mut bounds: Vec<_> = fences.into_iter().step_by(fences_per_share).collect();
    bounds.dedup();
    bounds.iter().enumerate().map(|(place, &first)| Share { first, end: bounds.get(place + 1).copied() }).collect()
}

/// Calls `visit` for each person. The persons of one share go into one `T`.
pub fn walk<T: Send>(
    db: &Db,
    layers: &[Arc<Layer>],
    progress: Progress<'_>,
    start: impl Fn() -> T + Sync,
    visit: impl Fn(&mut T, Entries<'_>) -> Result<()> + Sync,
    sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let work = |share: &Share<'_>| {
        let blocks: Vec<_> = layers.iter().map(|layer| share.blocks(db, layer)).collect::<Result<_>>()?;
        let entries = share.sorted_entries(&blocks)?;
        let mut result = start();
        for of_person in entries.chunk_by(|left, right| left.entry.person == right.entry.person) {
            visit(&mut result, Entries(of_person))?;
        }
        Ok(result)
    };
    in_order(&shares(layers), progress, work, sink)
}
