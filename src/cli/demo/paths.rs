//! The demo's folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::store::Replacement;

/// Within the configuration. The newest of the starter's synthetic tables stands in for a published one.
pub const MORTALITY: &str = "tables/mortality-2022.csv";
pub const MORTALITY_COLUMN: &str = "unisex";

/// What a demo puts into its folder.
pub struct Paths {
    /// Marks a folder whose files the next demo may replace.
    pub mark: PathBuf,
    pub config: PathBuf,
    pub store: PathBuf,
    pub events: PathBuf,
    pub claims: PathBuf,
    /// The claims of all tariffs.
    pub observed: PathBuf,
    pub comments: PathBuf,
    pub closing: PathBuf,
    pub reports: PathBuf,
}

impl Paths {
    pub fn inside(folder: &Path) -> Self {
        Self {
            mark: folder.join(".bestand-demo"),
            config: folder.join("config"),
            store: folder.join("data"),
            events: folder.join("events.jsonl"),
            claims: folder.join("claims.csv"),
            observed: folder.join("claims"),
            comments: folder.join("comments.csv"),
            closing: folder.join("closing"),
            reports: folder.join("reports"),
        }
    }

    pub fn report(&self) -> PathBuf {
        self.closing.join("closing.html")
    }

    /// Removes the folders of an earlier demo, and refuses to touch anything else.
    pub fn clear(&self) -> Result<()> {
        let folders = [&self.config, &self.store, &self.observed, &self.closing, &self.reports];
        let mut parts = folders.into_iter().chain([&self.events, &self.claims, &self.comments]);
        let Some(taken) = parts.find(|path| path.exists()) else { return Ok(()) };
        ensure!(self.mark.exists(), "{} exists and is not a demo's; choose another folder with --out", taken.display());
        if self.store.exists() {
            // Fails if a service holds the old demo's store.
            drop(Replacement::begin(&self.store)?);
        }
        for folder in folders {
            if folder.exists() {
                fs::remove_dir_all(folder)?;
            }
        }
        Ok(())
    }
}
