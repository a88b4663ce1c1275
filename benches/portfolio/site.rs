//! A folder with a configuration and a store, in which the binary is run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::options::Options;
use crate::process::{Measured, disk_bytes, measure};

pub const TOKEN: &str = "benchmark";

pub struct Site<'o> {
    pub options: &'o Options,
    folder: tempfile::TempDir,
}

impl<'o> Site<'o> {
    /// With the starter configuration.
    pub fn new(options: &'o Options) -> Result<Self> {
        let site = Self { options, folder: tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))? };
        site.run("init")?;
        Ok(site)
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn run(&self, arguments: &str) -> Result<Measured> {
        let mut command = Command::new(fs::canonicalize(&self.options.program)?);
        command.args(arguments.split(' ')).args(["--format", "json", "--log", "warn"]);
        measure(command.env("BESTAND_READ_TOKEN", TOKEN).current_dir(&self.folder))
    }

    /// Absent without the script.
    pub fn baseline(&self, arguments: &[&str]) -> Result<Option<Measured>> {
        let run = |script| {
            measure(Command::new("python3").arg(fs::canonicalize(script)?).args(arguments).current_dir(&self.folder))
        };
        self.options.baseline.as_ref().map(run).transpose()
    }

    pub fn mib_on_disk(&self, name: &str) -> u64 {
        disk_bytes(&self.path(name)) >> 20
    }

    /// Writes `events.jsonl`, and returns the number of events.
    pub fn generate(&self, persons: u64) -> Result<u64> {
        let generated = self.run(&format!("generate --persons {persons} --seed 1 --out events.jsonl"))?;
        generated.json()?["events"].as_u64().context("no events")
    }
}
