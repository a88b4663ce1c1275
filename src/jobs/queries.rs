//! Questions about one person, and about the events that were refused or are held.

use anyhow::{Context, Result};

use super::desk::Desk;
use crate::base::calendar::Date;
use crate::cover::{self, History, Life};
use crate::explain::Explanation;
use crate::input::Cell;
use crate::store::{Person, Refusal};
use crate::valuation::{Findings, Tolerance};

const SHOWN_BYTES: usize = 2048;

#[derive(Debug, serde::Serialize)]
pub struct Refused {
    pub source: String,
    pub reason: String,
    pub bytes: usize,
    /// Its start, as text; a backup has all of it.
    pub content: String,
}

impl From<Refusal> for Refused {
    fn from(refusal: Refusal) -> Self {
        let bytes = refusal.content.len();
        let start = &refusal.content[..bytes.min(SHOWN_BYTES)];
        let content = String::from_utf8_lossy(start).into_owned();
        Self { source: refusal.source, reason: refusal.reason, bytes, content }
    }
}

impl Desk<'_> {
    /// The person as input would have stored the id. Absent if the store has no event of theirs.
    pub fn person(self, person: &str) -> Result<Option<Person>> {
        // No event is stored under an id that input refuses.
        let Ok(name) = Cell::text(person).name() else { return Ok(None) };
        self.snapshot()?.person(&name)
    }

    pub fn known_person(self, person: &str) -> Result<Person> {
        self.person(person)?.with_context(|| format!("the store has no event of the person {person:?}"))
    }

    pub fn explain(self, person: Person, at: Date) -> Explanation {
        Explanation::new(&person.history, person.records, at, &self.config.rules, self.method)
    }

    /// The latest refusals, oldest first.
    pub fn refusals(self, limit: usize) -> Result<Vec<Refused>> {
        self.snapshot()?.refusals(limit).map(|refusal| refusal.map(Refused::from)).collect()
    }

    /// The held events of the persons who have an event after a log position.
    pub fn held_since(self, position: u64) -> Result<u64> {
        let mut held = 0;
        let count = |share: &mut u64, history: &History| *share += self.held_in(history);
        self.snapshot()?.walk_changed(position, self.progress, count, |share| {
            held += share;
            Ok(())
        })?;
        Ok(held)
    }

    fn held_in(self, history: &History) -> u64 {
        let last_day = history.events().last().map(|event| event.effective).unwrap_or_default();
        let life = Life::on(history, last_day, &mut cover::Context::silent(&self.config.rules, self.method));
        life.held().len() as u64
    }

    pub fn findings(self, at: Date, tolerance: Tolerance, limit: usize) -> Result<Findings> {
        let rules = &self.config.rules;
        let mut findings = Findings::default();
        let add = |share: &mut Findings, history: &History| share.add(history, at, tolerance, rules, self.method);
        self.snapshot()?.walk(self.progress, Findings::default, add, |share| {
            findings.merge(share, limit);
            Ok(())
        })?;
        Ok(findings)
    }
}
