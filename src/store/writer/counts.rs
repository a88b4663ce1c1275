//! Holds persons and covers to their limits of events.

use std::collections::hash_map::Entry;

use anyhow::Result;
use compact_str::CompactString;
use foldhash::HashMap;

use crate::base::limits;
use crate::cover::Field;
use crate::input::Problem;
use crate::store::contents::Contents;
use crate::store::db::Db;
use crate::store::event::{self, Names};

/// A person's events are counted once the tail holds this many, which spares everybody else a look into all runs.
const COUNTED_FROM: usize = 32;

/// How many events each cover of one person has.
type ByCover = HashMap<CompactString, u32>;

/// Knows only persons with many events.
#[derive(Default)]
pub struct Counts {
    persons: HashMap<CompactString, ByCover>,
}

impl Counts {
    /// Counts one more event, unless that would pass a limit.
    pub fn add(&mut self, names: &Names<'_>, contents: &Contents, db: &Db) -> Result<Option<Problem>> {
        let in_tail = contents.tail().of(names.person).len();
        if in_tail < COUNTED_FROM && !self.persons.contains_key(names.person) {
            return Ok(None);
        }
        let covers = match self.persons.entry(names.person.into()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(vacant) => vacant.insert(count_stored(names.person, contents, db)?),
        };
        let of_cover = covers.get(names.cover).copied().unwrap_or(0);
        if of_cover >= limits::EVENTS_PER_COVER {
            return Ok(Some(at_limit(Field::Cover, limits::EVENTS_PER_COVER)));
        }
        if total(covers) >= limits::EVENTS_PER_PERSON {
            return Ok(Some(at_limit(Field::Person, limits::EVENTS_PER_PERSON)));
        }
        covers.insert(names.cover.into(), of_cover + 1);
        Ok(None)
    }

    /// Forgets the persons who are far from any limit.
    pub fn prune(&mut self) {
        self.persons.retain(|_, covers| total(covers) >= limits::EVENTS_PER_COVER / 2);
    }
}

fn total(covers: &ByCover) -> u32 {
    covers.values().sum()
}

fn count_stored(person: &str, contents: &Contents, db: &Db) -> Result<ByCover> {
    let mut covers = ByCover::default();
    contents.look_up(db, &[person], |_, logged| {
        let cover = event::names(logged.bytes)?.cover;
        *covers.entry(cover.into()).or_default() += 1;
        Ok(())
    })?;
    Ok(covers)
}

fn at_limit(field: Field, limit: u32) -> Problem {
    Problem::in_field(field, format!("the {field} has reached the limit of {limit} events"))
}
