//! What is kept of an erasure, so that later figures stay right: counts and sums, without a name.

use std::path::{Path, PathBuf};

use anyhow::Result;
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::desk::Desk;
use crate::base::calendar::{Date, Year, new_year, year_end};
use crate::base::partition::Partitions;
use crate::closing::Ledger;
use crate::store::{Folder, erasure_folders};
use crate::system::absence::exists;
use crate::system::files::{self, Keeping};

const RECORD: &str = "erasure.json";

#[derive(Serialize, Deserialize)]
pub struct Erasure {
    pub at: DateTime<Utc>,
    /// Absent for a single person whose covers never counted.
    pub through: Option<Year>,
    /// That of the earliest event that was erased.
    pub first_year: Option<Year>,
    pub persons: usize,
    /// Those of the store that erased them. After a split, several stores have this record.
    pub partitions: Partitions,
    /// Those that the store had then.
    pub sealed_years: Vec<Year>,
    #[serde(skip)]
    pub folder: PathBuf,
}

/// What the erased persons add to a year's ledger.
#[derive(Clone, Copy)]
pub enum Remainder {
    /// As a seal from before the erasure has it.
    Sealed(Year),
    /// Their last premiums, with which the year after `through` compares its own.
    Open(Year),
}

impl Remainder {
    fn path(self, erasure: &Path) -> PathBuf {
        match self {
            Self::Sealed(year) => erasure.join(format!("sealed-{year}.json")),
            Self::Open(year) => erasure.join(format!("open-{year}.json")),
        }
    }
}

impl Erasure {
    pub fn all(store: &Folder) -> Result<Vec<Self>> {
        let load = |folder: PathBuf| {
            let record = files::read_json(&folder.join(RECORD))?;
            Ok(Self { folder, ..record })
        };
        erasure_folders(store)?.into_iter().map(load).collect()
    }

    pub fn save(&self) -> Result<()> {
        files::write_json(&self.folder.join(RECORD), self, Keeping::Store)
    }

    pub fn save_remainder(&self, remainder: Remainder, ledger: &Ledger) -> Result<()> {
        files::write_json(&remainder.path(&self.folder), ledger, Keeping::Store)
    }

    /// For a store with the partitions `owned` that closes `year`, or works its seal out again.
    pub fn remainder(&self, year: Year, owned: Partitions, is_verifying: bool) -> Result<Option<Ledger>> {
        if !owned.has_first_of(self.partitions) {
            return Ok(None);
        }
        let was_sealed = is_verifying && owned == self.partitions && self.sealed_years.contains(&year);
        let remainder = if was_sealed { Remainder::Sealed(year) } else { Remainder::Open(year) };
        let path = remainder.path(&self.folder);
        if exists(&path)? { files::read_json(&path).map(Some) } else { Ok(None) }
    }

    /// Whether it has taken the per-cover file of that year's seal.
    pub fn has_stripped(&self, year: Year) -> bool {
        self.sealed_years.contains(&year) && self.through.is_some_and(|through| year <= through)
    }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "the persons whose covers ended before {ended_before} have been erased, so figures of {day} would lack them; sealed \
     years and nightly runs keep their totals"
)]
pub struct WouldLackErased {
    day: Date,
    ended_before: Date,
}

impl Desk<'_> {
    /// Refuses a day on which an erased person may have been insured.
    pub(super) fn ensure_nobody_erased(self, day: Date) -> Result<()> {
        match self.erased_before(day)? {
            Some(ended_before) => Err(WouldLackErased { day, ended_before }.into()),
            None => Ok(()),
        }
    }

    /// If an erased person may have been insured on `day`: the day before which the covers of that erasure ended.
    pub(super) fn erased_before(self, day: Date) -> Result<Option<Date>> {
        let ended_before = |erasure: &Erasure| {
            let insured = new_year(erasure.first_year?)..year_end(erasure.through?);
            insured.contains(&day).then_some(insured.end)
        };
        Ok(Erasure::all(&self.store.folder)?.iter().find_map(ended_before))
    }
}
