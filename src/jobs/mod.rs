//! The work that commands, routes and the nightly run share: the store's histories put through the domain.

pub mod close;
pub mod generate;
pub mod import;
pub mod merge;
pub mod package;
mod review;
pub mod runs;
mod value;

use std::sync::Arc;

use anyhow::{Context, Result};
use chrono::{DateTime, Utc};

use crate::base::calendar::Date;
use crate::base::money::Cents;
use crate::config::Config;
use crate::cover::{self, History, Life, Method};
use crate::explain::Explanation;
use crate::store::{Refusal, Rulebook, Snapshot, Store};
use crate::system::parallel::Progress;
use crate::valuation::{Findings, Provenance};

const SHOWN_BYTES: usize = 2048;

#[derive(Debug, serde::Serialize)]
pub struct Refused {
    pub source: String,
    pub reason: String,
    pub bytes: usize,
    /// Its start, as text; a backup has all of it.
    pub content: String,
}

/// A past state of the log.
#[derive(Clone, Copy, Debug)]
pub enum KnownAt {
    Position(u64),
    Time(DateTime<Utc>),
}

#[derive(Clone, Copy)]
pub struct Desk<'a> {
    pub store: &'a Arc<Store>,
    pub config: &'a Config,
    pub method: Method,
    pub known_at: Option<KnownAt>,
    pub progress: Progress<'a>,
}

impl<'a> Desk<'a> {
    /// With the configured method, all that is known, and no progress shown.
    pub fn new(store: &'a Arc<Store>, config: &'a Config) -> Self {
        Self { store, config, method: config.settings.method, known_at: None, progress: &|_, _| {} }
    }

    pub fn book(self) -> Rulebook<'a> {
        Rulebook { rules: &self.config.rules, digest: &self.config.digest }
    }

    pub fn snapshot(self) -> Result<Arc<Snapshot>> {
        let latest = self.store.snapshot()?;
        let position = match self.known_at {
            None => return Ok(latest),
            Some(KnownAt::Position(position)) => position,
            Some(KnownAt::Time(time)) => latest.position_at(time)?,
        };
        latest.rewound(position).map(Arc::new)
    }

    fn provenance(self, snapshot: &Snapshot) -> Provenance {
        Provenance {
            method: self.method,
            log_position: snapshot.position(),
            partitions: snapshot.partitions(),
            configuration: self.config.digest.clone(),
        }
    }

    /// The person as input would have stored the id. Absent if the store has no event of theirs.
    pub fn person(self, person: &str) -> Result<Option<crate::store::Person>> {
        let name = crate::input::Cell::text(person).name().ok();
        name.map_or(Ok(None), |name| self.snapshot()?.person(&name))
    }

    pub fn known_person(self, person: &str) -> Result<crate::store::Person> {
        self.person(person)?.with_context(|| format!("the store has no event of the person {person:?}"))
    }

    pub fn explain(self, person: crate::store::Person, at: Date) -> Explanation {
        Explanation::new(&person.history, person.records, at, &self.config.rules, self.method)
    }

    /// The latest refusals, oldest first.
    pub fn refusals(self, limit: usize) -> Result<Vec<Refused>> {
        let shown = |Refusal { source, reason, content }| {
            let start = String::from_utf8_lossy(&content[..content.len().min(SHOWN_BYTES)]).into_owned();
            Refused { source, reason, bytes: content.len(), content: start }
        };
        self.snapshot()?.refusals(limit).map(|refusal| refusal.map(shown)).collect()
    }

    /// The held events of the persons who have an event after a log position.
    pub fn held_since(self, position: u64) -> Result<u64> {
        let mut held = 0;
        let count = |held: &mut u64, history: &History| {
            let last = history.events().last().map(|event| event.effective).unwrap_or_default();
            *held += Life::on(history, last, &mut cover::Context::silent(&self.config.rules, self.method)).held().len()
                as u64;
        };
        self.snapshot()?.walk_changed(position, self.progress, count, |part| {
            held += part;
            Ok(())
        })?;
        Ok(held)
    }

    pub fn findings(self, at: Date, tolerance: Cents, limit: usize) -> Result<Findings> {
        let mut findings = Findings::default();
        let add = |part: &mut Findings, history: &_| part.add(history, at, tolerance, &self.config.rules, self.method);
        self.snapshot()?.walk(self.progress, Findings::default, add, |part| {
            findings.merge(part, limit);
            Ok(())
        })?;
        Ok(findings)
    }
}
