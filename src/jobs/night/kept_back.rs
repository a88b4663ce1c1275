//! A run that accounting does not get until its cause is mended, or an operator releases it. Later nights wait.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::run::Run;
use crate::base::calendar::Date;
use crate::store::Folder;
use crate::system::absence::{if_present, read_if_present};
use crate::system::files::{self, Keeping};
use crate::system::ownership::unwritable;

const KEPT_BACK: &str = "kept-back.json";
/// A copy that an operator has made. The service alone writes runs, and takes it from there.
const RELEASED: &str = "released.json";

#[derive(Debug, Serialize, Deserialize)]
pub struct KeptBack {
    /// They name no amount, so they may be logged.
    pub objections: Vec<String>,
    pub run: Run,
}

fn path(store: &Folder, name: &str) -> PathBuf {
    store.runs().join(name)
}

impl KeptBack {
    pub fn find(store: &Folder) -> Result<Option<Self>> {
        Self::read(store, KEPT_BACK)
    }

    /// It has not become a run yet.
    pub fn released(store: &Folder) -> Result<Option<Self>> {
        Self::read(store, RELEASED)
    }

    /// A file whose day has a run by now is left over from a crash or a restore.
    fn read(store: &Folder, name: &str) -> Result<Option<Self>> {
        let path = path(store, name);
        let Some(json) = read_if_present(&path)? else { return Ok(None) };
        let kept: Self =
            serde_json::from_slice(&json).with_context(|| format!("{} is not what bestand wrote", path.display()))?;
        let is_waiting = Run::days(store)?.last().is_none_or(|last| *last < kept.run.day());
        Ok(is_waiting.then_some(kept))
    }

    pub(super) fn save(&self, store: &Folder) -> Result<()> {
        files::write_json(&path(store, KEPT_BACK), self, Keeping::Store)
    }

    /// Lets the run go as it is now.
    pub fn release(store: &Folder, day: Date) -> Result<Self> {
        let kept = Self::find(store)?.context("no run is kept back")?;
        ensure!(kept.run.day() == day, "the run that is kept back is that of {}, not of {day}", kept.run.day());
        files::write_json(&path(store, RELEASED), &kept, Keeping::Store)?;
        Ok(kept)
    }

    pub(super) fn clear(store: &Folder) -> Result<()> {
        for name in [KEPT_BACK, RELEASED] {
            let path = path(store, name);
            if_present(fs::remove_file(&path)).map_err(|error| unwritable(&path, error))?;
        }
        Ok(())
    }

    pub fn warning(&self) -> String {
        let day = self.run.day();
        format!(
            "the run of {day} is kept back: {}. Mend the configuration or import what the store lacks, or let it go \
             with `bestand runs --release {day}`",
            self.objections.join("; ")
        )
    }
}
