//! The events by person.

use std::sync::{Arc, RwLock, RwLockReadGuard};

use anyhow::Result;

use super::codec;
use super::db::Db;
use super::event::Logged;
use super::head::Head;
use super::layer::{Layer, Place};
use super::locks::read_lock;
use super::tail::Tail;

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
