//! All that the store has of one person, still as bytes: the events, or a checkpoint and the events after it.

use anyhow::{Result, anyhow};

use super::codec;
use super::event::{self, Logged};
use crate::base::pack::{self, Pack, Unreadable};
use crate::closing::{Checkpoint, Outset};
use crate::cover::{History, Record};
use crate::tariff::Rules;

pub struct Dossier<'b> {
    pub person: &'b str,
    /// Empty if the events are all that the person has had.
    pub checkpoint: &'b [u8],
    /// In any order.
    pub events: Vec<&'b [u8]>,
}

pub fn unreadable(_: Unreadable) -> anyhow::Error {
    anyhow!("a checkpoint or view cannot be read. Delete sled/derived in the store, which is made again")
}

/// The events in one person's payloads from the runs and the tail.
pub fn logged<'b>(payloads: impl IntoIterator<Item = &'b [u8]>) -> Result<Vec<Logged<'b>>> {
    payloads.into_iter().flat_map(codec::items).collect()
}

impl<'b> Dossier<'b> {
    /// With those of all the person's events that had come by the log position.
    pub fn whole(person: &'b str, events: &[Logged<'b>], position: u64) -> Self {
        let known = events.iter().filter(|logged| logged.position <= position);
        Self { person, checkpoint: &[], events: known.map(|logged| logged.bytes).collect() }
    }

    pub fn from_payload(person: &'b str, mut payload: &'b [u8]) -> Result<Self> {
        let mut dossier = Self { person, checkpoint: &[], events: Vec::new() };
        if !payload.is_empty() {
            dossier.checkpoint = pack::read_bytes(&mut payload).map_err(unreadable)?;
        }
        while !payload.is_empty() {
            dossier.events.push(pack::read_bytes(&mut payload).map_err(unreadable)?);
        }
        Ok(dossier)
    }

    /// An empty dossier adds nothing.
    pub fn write_payload(&self, out: &mut Vec<u8>) {
        if self.is_empty() {
            return;
        }
        pack::write_bytes(self.checkpoint, out);
        for event in &self.events {
            pack::write_bytes(event, out);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.checkpoint.is_empty() && self.events.is_empty()
    }

    /// Each event is read into `scratch` on its way.
    pub fn history(&self, scratch: &mut Record) -> Result<History> {
        let mut events = Vec::with_capacity(self.events.len());
        for bytes in &self.events {
            events.push(event::read(bytes, scratch)?);
        }
        Ok(History::new(self.person.into(), events))
    }

    /// `history` is the dossier's own.
    pub fn outset<'a>(&self, history: &'a History, rules: &'a Rules) -> Result<Outset<'a>> {
        if self.checkpoint.is_empty() {
            return Ok(Outset::before(history));
        }
        let checkpoint = Checkpoint::read(&mut &*self.checkpoint).map_err(unreadable)?;
        Ok(Outset::at(checkpoint, history, rules)?)
    }
}
