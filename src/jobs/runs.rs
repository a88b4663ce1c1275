//! The nightly runs, kept as plain files so that a rebuild loses none.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::desk::{Desk, KnownAt};
use crate::base::calendar::Date;
use crate::closing::{Journal, Standing};
use crate::store::Folder;
use crate::system::files::{self, Keeping};
use crate::valuation::{Difference, Revaluations, Valuation};

const PUBLISHED: &str = "published";

#[derive(Debug, Serialize, Deserialize)]
pub struct Run {
    pub ran_at: DateTime<Utc>,
    pub valuation: Valuation,
    /// From the run before; the first run has none.
    pub journal: Journal,
}

impl Run {
    /// The valuation dates of all runs, oldest first.
    pub fn days(store: &Folder) -> Result<Vec<Date>> {
        let names = files::below(&store.runs())?;
        Ok(names.iter().filter_map(|name| Self::day_of(name)).collect())
    }

    /// Absent for a file that is no run.
    fn day_of(file_name: &str) -> Option<Date> {
        file_name.strip_suffix(".json")?.parse().ok()
    }

    fn path(store: &Folder, day: Date) -> PathBuf {
        store.runs().join(format!("{day}.json"))
    }

    pub fn load(store: &Folder, day: Date) -> Result<Self> {
        files::read_json(&Self::path(store, day)).with_context(|| format!("there is no readable run of {day}"))
    }

    pub fn all(store: &Folder) -> Result<Vec<Self>> {
        Self::days(store)?.into_iter().map(|day| Self::load(store, day)).collect()
    }

    fn save(&self, store: &Folder) -> Result<()> {
        files::write(&Self::path(store, self.valuation.at), &files::json(self)?, Keeping::Store)
    }

    /// The last day whose run is known to be published.
    ///
    /// An unreadable note counts as none: the server takes no day twice, and the next publication writes the note anew.
    pub fn published(store: &Folder) -> Option<Date> {
        let note = fs::read_to_string(store.runs().join(PUBLISHED)).ok()?;
        note.trim().parse().ok()
    }

    pub fn note_published(store: &Folder, day: Date) -> Result<()> {
        files::write(&store.runs().join(PUBLISHED), format!("{day}\n").as_bytes(), Keeping::Store)
    }
}

impl Desk<'_> {
    pub fn run(self, day: Date, previous: Option<Date>) -> Result<Run> {
        let folder = &self.store.folder;
        let valuation = self.value(day, None)?;
        let journal = match previous {
            Some(previous) => self.accrual(&Run::load(folder, previous)?.valuation, &valuation),
            None => Journal::default(),
        };
        let run = Run { ran_at: Utc::now(), valuation, journal };
        run.save(folder)?;
        Ok(run)
    }

    fn accrual(self, from: &Valuation, to: &Valuation) -> Journal {
        let from = Standing { valuation: from, sealed: None };
        let to = Standing { valuation: to, sealed: None };
        Journal::of_period(from, to, &self.config.settings.accounts)
    }

    /// Takes a run that accounting already has in place of this store's own, so that the next journal starts from it.
    pub fn adopt(self, published: &Run) -> Result<()> {
        let folder = &self.store.folder;
        if let Some(day) = Run::days(folder)?.into_iter().find(|day| *day > published.valuation.at) {
            let mut next = Run::load(folder, day)?;
            next.journal = self.accrual(&published.valuation, &next.valuation);
            next.save(folder)?;
        }
        published.save(folder)
    }

    pub fn difference(self, from: Date, to: Date) -> Result<Difference> {
        let earlier = Run::load(&self.store.folder, from)?.valuation;
        let later = Run::load(&self.store.folder, to)?.valuation;
        let knowing_as_much_as = |run: &Valuation| Desk {
            method: later.provenance.method,
            known_at: Some(KnownAt::Position(run.provenance.log_position)),
            ..self
        };
        let today = Revaluations {
            again: knowing_as_much_as(&earlier).value(from, None)?,
            accrued: knowing_as_much_as(&earlier).value(to, None)?,
            current: knowing_as_much_as(&later).value(to, None)?,
        };
        Ok(Difference::new(&earlier, &later, &today))
    }
}
