//! What a checkpoint's layers have of one person, and when that still counts.

use anyhow::Result;
use chrono::Datelike;
use foldhash::HashSet;

use crate::base::calendar::Year;
use crate::base::pack::Pack;
use crate::cover::{Change, Method, Record};
use crate::store::dossier::Dossier;
use crate::store::event::{self, Logged};
use crate::tariff::Rules;

/// Appends the person at the end of `year`, with the later events. Nothing, if no later figure needs the person.
///
/// One whose events cannot be replaced by a state stays where the dossier has them, and so costs more time.
pub fn write_payload(
    dossier: Dossier<'_>,
    year: Year,
    method: Method,
    rules: &Rules,
    scratch: &mut Record,
    out: &mut Vec<u8>,
) -> Result<()> {
    let history = dossier.history(scratch)?;
    let earlier = history.events().partition_point(|event| event.effective.year() <= year);
    let outset = dossier.outset(&history, rules)?;
    let is_new = dossier.checkpoint.is_empty() && earlier == 0;
    if is_new || outset.life.resumed_after() == Some(year) {
        dossier.write_payload(out);
        return Ok(());
    }
    let reached = outset.reach(year, rules, method);
    if !reached.replaces_events {
        dossier.write_payload(out);
        return Ok(());
    }
    let later_ids: HashSet<_> = history.events()[earlier..].iter().map(|event| event.id.as_str()).collect();
    let mut later = Vec::new();
    for bytes in dossier.events {
        if later_ids.contains(event::names(bytes)?.id) {
            later.push(bytes);
        }
    }
    if !(reached.is_spent && later.is_empty()) {
        let mut checkpoint = Vec::with_capacity(512);
        reached.checkpoint.write(&mut checkpoint);
        Dossier { person: dossier.person, checkpoint: &checkpoint, events: later }.write_payload(out);
    }
    Ok(())
}

/// How a checkpoint stands to the log position that is asked for.
#[derive(Clone, Copy)]
pub struct Span {
    pub year: Year,
    /// The checkpoint has the events up to this log position.
    pub stored: u64,
    pub wanted: u64,
}

impl Span {
    /// The person at the wanted position, given what the checkpoint has and all the person's events.
    pub fn bridge<'b>(self, mut stored: Dossier<'b>, all: &[Logged<'b>], scratch: &mut Record) -> Result<Dossier<'b>> {
        let is_between = |logged: &&Logged<'_>| (logged.position <= self.stored) != (logged.position <= self.wanted);
        let whole = |person| Ok(Dossier::whole(person, all, self.wanted));
        let is_absent = stored.is_empty();
        for logged in all.iter().filter(is_between) {
            if is_absent || self.reaches_back(logged.bytes, scratch)? {
                return whole(stored.person);
            }
            if self.wanted > self.stored {
                stored.events.push(logged.bytes);
            } else {
                stored.events.retain(|bytes| *bytes != logged.bytes);
            }
        }
        Ok(stored)
    }

    /// A reversal of any day may name an event before the checkpoint.
    fn reaches_back(self, bytes: &[u8], scratch: &mut Record) -> Result<bool> {
        let event = event::read(bytes, scratch)?;
        Ok(event.effective.year() <= self.year || matches!(event.change, Change::Reversal(_)))
    }
}
