//! The events by person.

use std::collections::BTreeSet;
use std::sync::{Arc, RwLock, RwLockReadGuard};

use anyhow::Result;
use compact_str::CompactString;

use super::codec;
use super::db::Db;
use super::event::Logged;
use super::head::Head;
use super::layer::{Layer, Place};
use super::tail::Tail;
use crate::system::locks::read_lock;

/// The runs and the tail. A writer may go on adding to the tail; readers stop at their own position.
#[derive(Clone)]
pub struct Contents {
    pub runs: Vec<Arc<Layer>>,
    pub tail: Arc<RwLock<Tail>>,
}

impl Contents {
    pub fn load(db: &Db, head: &Head) -> Result<Self> {
        let mut runs = Vec::new();
        for run in 0..head.runs.len() as u64 {
            runs.push(Arc::new(Layer::load(db, Place::Run(run))?));
        }
        let tail = Tail::load(db, head.tail_start(), head.position)?;
        Ok(Self { runs, tail: Arc::new(RwLock::new(tail)) })
    }

    pub fn tail(&self) -> RwLockReadGuard<'_, Tail> {
        read_lock(&self.tail)
    }

    /// The first persons that are not before `first`, of those with an event up to a log position.
    pub fn persons_from(&self, db: &Db, first: &str, most: usize, position: u64) -> Result<BTreeSet<CompactString>> {
        let mut persons = BTreeSet::new();
        for run in &self.runs {
            persons.extend(run.persons_from(db, first, most)?);
        }
        let tail = self.tail();
        for person in tail.persons().filter(|person| person.as_str() >= first) {
            let is_among_first = persons.len() < most || persons.last().is_some_and(|last| person < last);
            if is_among_first && tail.of(person).any(|logged| logged.position <= position) {
                persons.insert(person.clone());
            }
            if persons.len() > most {
                persons.pop_last();
            }
        }
        Ok(persons.into_iter().take(most).collect())
    }

    /// Visits the events of some persons, given in ascending order, each with the person's place among them.
    pub fn look_up(
        &self,
        db: &Db,
        persons: &[impl AsRef<str>],
        mut visit: impl FnMut(usize, Logged<'_>) -> Result<()>,
    ) -> Result<()> {
        for run in &self.runs {
            run.look_up(db, persons, |place, payload| {
                for logged in codec::items(payload) {
                    visit(place, logged?)?;
                }
                Ok(())
            })?;
        }
        let tail = self.tail();
        for (place, person) in persons.iter().enumerate() {
            for logged in tail.of(person.as_ref()) {
                visit(place, logged)?;
            }
        }
        Ok(())
    }
}
