//! Questions about one person, and about the events that were refused or are held.

use anyhow::{Context, Result};

use super::desk::Desk;
use crate::base::calendar::Date;
use crate::cover::History;
use crate::explain::Explanation;
use crate::input::Cell;
use crate::store::{Person, Refusal};
use crate::valuation::{Findings, HeldEvents, Tolerance};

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

    pub fn held_events(self) -> Result<HeldEvents> {
        let today = self.config.settings.today();
        let mut held = HeldEvents::default();
        let add =
            |share: &mut HeldEvents, history: &History| share.add(history, today, &self.config.rules, self.method);
        self.snapshot()?.walk(self.progress, HeldEvents::default, add, |share| {
            held.merge(share);
            Ok(())
        })?;
        Ok(held)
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
