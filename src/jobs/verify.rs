//! Verifying a sealed year.

use anyhow::{Context, Result, ensure};
use serde::Serialize;

use super::desk::{Desk, KnownAt};
use super::package::Manifest;
use super::seal::Seal;
use crate::base::calendar::Year;

#[derive(Debug, Serialize)]
pub struct Verification {
    pub year: Year,
    pub log_position: u64,
    pub verified: bool,
    pub identical: Vec<String>,
    /// Another release may change the page, the workbook, or the ledger's twelfth place; the figures are in the CSV files.
    pub laid_out_anew: Vec<String>,
    pub different: Vec<String>,
    pub configuration_changes: Vec<String>,
}

impl Verification {
    /// Compares the sealed files with those that were worked out again.
    fn new(year: Year, seal: &Seal, again: &Manifest, configuration_changes: Vec<String>) -> Self {
        let sealed = seal.manifest();
        let is_other_release = sealed.program_version != again.program_version;
        let mut identical = Vec::new();
        let mut laid_out_anew = Vec::new();
        let mut different = Vec::new();
        for (name, hash) in &sealed.files {
            if let Err(error) = seal.package.intact(name) {
                different.push(format!("{error:#}"));
            } else if again.files.get(name) == Some(hash) {
                identical.push(name.clone());
            } else if is_other_release && !name.ends_with(".csv") {
                laid_out_anew.push(name.clone());
            } else {
                different.push(format!("{name} comes out differently from the log"));
            }
        }
        Self {
            year,
            log_position: sealed.provenance.log_position,
            verified: different.is_empty(),
            identical,
            laid_out_anew,
            different,
            configuration_changes,
        }
    }

    pub fn or_failure(&self) -> Result<()> {
        ensure!(self.verified, "the sealed year {} does not verify:\n  {}", self.year, self.different.join("\n  "));
        Ok(())
    }
}

impl Desk<'_> {
    /// Works a sealed year out again, from the log and the sealed configuration, and compares the hashes.
    pub fn verify_seal(self, year: Year) -> Result<Verification> {
        let folder = &self.store.folder;
        let seal = Seal::find(folder, year)?.with_context(|| format!("{year} is not sealed"))?;
        let sealed = seal.manifest();
        let as_it_was = Desk {
            config: &seal.config()?,
            method: sealed.provenance.method,
            known_at: Some(KnownAt::Position(sealed.provenance.log_position)),
            ..self
        };
        let again = as_it_was
            .draft(year, &folder.sealed().join("verified"), sealed.csv)
            .with_context(|| format!("the sealed year {year} cannot be worked out again"))?;
        let configuration_changes = Seal::changes(folder, self.config, &[year])?;
        Ok(Verification::new(year, &seal, &again.package.manifest, configuration_changes))
    }
}
