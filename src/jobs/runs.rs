//! The nightly runs, kept as plain files so that a rebuild loses none.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::{Desk, KnownAt};
use crate::base::calendar::Date;
use crate::closing::Journal;
use crate::store::Folder;
use crate::system::files::{self, Keeping};
use crate::valuation::{Difference, Valuation};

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
        Ok(files::below(&store.runs())?.iter().filter_map(|name| name.strip_suffix(".json")?.parse().ok()).collect())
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
    pub fn published(store: &Folder) -> Option<Date> {
        fs::read_to_string(store.runs().join(PUBLISHED)).ok()?.trim().parse().ok()
    }

    pub fn note_published(store: &Folder, day: Date) -> Result<()> {
        files::write(&store.runs().join(PUBLISHED), format!("{day}\n").as_bytes(), Keeping::Store)
    }
}

impl Desk<'_> {
    pub fn run(self, day: Date, previous: Option<Date>) -> Result<Run> {
        let (folder, valuation) = (&self.store.folder, self.value(day, None)?);
        let previous = previous.map(|day| Run::load(folder, day)).transpose()?;
        let journal = previous.map(|previous| self.accrual(&previous.valuation, &valuation));
        let run = Run { ran_at: Utc::now(), valuation, journal: journal.unwrap_or_default() };
        run.save(folder).map(|()| run)
    }

    fn accrual(self, from: &Valuation, to: &Valuation) -> Journal {
        Journal::of_period([(from, None), (to, None)], &self.config.settings.accounts)
    }

    /// Takes a run that accounting already has in place of this store's own, so that the next journal starts from it.
    pub fn adopt(self, published: &Run) -> Result<()> {
        let folder = &self.store.folder;
        if let Some(day) = Run::days(folder)?.into_iter().find(|day| *day > published.valuation.at) {
            let next = Run::load(folder, day)?;
            Run { journal: self.accrual(&published.valuation, &next.valuation), ..next }.save(folder)?;
        }
        published.save(folder)
    }

    pub fn difference(self, from: Date, to: Date) -> Result<Difference> {
        let (earlier, later) =
            (Run::load(&self.store.folder, from)?.valuation, Run::load(&self.store.folder, to)?.valuation);
        let again = |day, known: &Valuation| {
            Desk {
                method: later.provenance.method,
                known_at: Some(KnownAt::Position(known.provenance.log_position)),
                ..self
            }
            .value(day, None)
        };
        Ok(Difference::new(&earlier, [&again(from, &earlier)?, &again(to, &earlier)?, &again(to, &later)?], &later))
    }
}
