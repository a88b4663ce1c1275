//! The nightly runs, kept as plain files so that a rebuild loses none.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use crate::base::calendar::{Date, Year};
use crate::base::partition::Partitions;
use crate::closing::Journal;
use crate::cover::Balance;
use crate::store::Folder;
use crate::system::absence::{exists, read_if_present};
use crate::system::files::{self, Keeping};
use crate::system::ownership::unwritable;
use crate::valuation::{ByPartition, Valuation};

const PUBLISHED: &str = "published";

/// A run of release 0.1 has only the first three fields.
#[derive(Debug, Serialize, Deserialize)]
pub struct Run {
    pub ran_at: DateTime<Utc>,
    pub valuation: Valuation,
    /// From the run before; the first run has none.
    pub journal: Journal,
    /// The store and the build of the program. While it stays the same, a log position means the same covers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub made_by: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub by_partition: Option<ByPartition>,
    /// Why it was kept back, if an operator has let it go.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub released_despite: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub late: Option<Late>,
}

/// By how much the last sealed year's closing balance would be higher with all that a run knows.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Late {
    pub year: Year,
    #[serde(flatten)]
    pub reserve: Balance,
}

impl Run {
    pub fn day(&self) -> Date {
        self.valuation.at
    }

    pub fn partitions(&self) -> Partitions {
        self.valuation.provenance.partitions
    }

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

    pub fn find(store: &Folder, day: Date) -> Result<Option<Self>> {
        if exists(&Self::path(store, day))? { Self::load(store, day).map(Some) } else { Ok(None) }
    }

    pub fn all(store: &Folder) -> Result<Vec<Self>> {
        Self::of_days(store, &Self::days(store)?)
    }

    pub fn of_days(store: &Folder, days: &[Date]) -> Result<Vec<Self>> {
        days.iter().map(|&day| Self::load(store, day)).collect()
    }

    pub fn last(store: &Folder) -> Result<Option<Self>> {
        Self::days(store)?.pop().map(|day| Self::load(store, day)).transpose()
    }

    pub fn save(&self, store: &Folder) -> Result<()> {
        files::write_json(&Self::path(store, self.day()), self, Keeping::Store)
    }

    /// Removes that day's run and all later ones, the latest first.
    pub(super) fn remove_from(store: &Folder, first: Date) -> Result<()> {
        for day in Self::days(store)?.into_iter().rev().take_while(|day| *day >= first) {
            let path = Self::path(store, day);
            fs::remove_file(&path).map_err(|error| unwritable(&path, error))?;
        }
        Ok(files::sync(&store.runs())?)
    }

    /// The last day whose run is known to be published.
    ///
    /// A garbled note counts as none: the server takes no day twice, and the next publication writes the note anew.
    pub fn published(store: &Folder) -> Result<Option<Date>> {
        let note = read_if_present(&store.runs().join(PUBLISHED))?;
        Ok(note.and_then(|bytes| String::from_utf8_lossy(&bytes).trim().parse().ok()))
    }

    pub fn note_published(store: &Folder, day: Date) -> Result<()> {
        files::write(&store.runs().join(PUBLISHED), format!("{day}\n").as_bytes(), Keeping::Store)
    }
}
