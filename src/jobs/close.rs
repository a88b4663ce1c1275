//! Closing a year, sealing it, and verifying the seal.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use chrono::Datelike;
use serde::Serialize;

use super::package::{Draft, Seal};
use super::{Desk, KnownAt};
use crate::base::calendar::{Date, Year};
use crate::base::partition::Partitions;
use crate::closing::{Closing, Ledger};
use crate::config::Config;
use crate::report::csv::Dialect;
use crate::system::files::NewFile;

/// The wish to seal, and what the user accepts.
#[derive(Clone, Copy)]
pub struct Sealing {
    pub today: Date,
    pub accepts_held: bool,
    pub accepts_shortfall: bool,
}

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
    pub fn or_failure(&self) -> Result<()> {
        ensure!(self.verified, "the sealed year {} does not verify:\n  {}", self.year, self.different.join("\n  "));
        Ok(())
    }
}

pub fn statements(ledger: &Ledger, config: &Config) -> Closing {
    Closing::new(ledger, config.actuals.get(&ledger.year), &config.rules, &config.settings.accounts)
}

impl Desk<'_> {
    pub fn ledger(self, year: Year, mut covers: Option<(&mut NewFile, Dialect)>) -> Result<Ledger> {
        let (snapshot, rules, dialect) =
            (self.snapshot()?, &self.config.rules, covers.as_ref().map(|(_, dialect)| *dialect));
        covers.iter_mut().try_for_each(|(file, dialect)| file.write(&dialect.covers_header()))?;
        let start = || (Ledger::new(year, self.provenance(&snapshot), rules), Vec::new());
        let record = |(ledger, text): &mut (Ledger, Vec<u8>), history: &_| {
            ledger.record(history, rules, |row| dialect.into_iter().for_each(|dialect| dialect.cover(text, row)));
        };
        let mut ledger = start().0;
        snapshot.walk(self.progress, start, record, |(part, text)| {
            ledger.add(part);
            covers.as_mut().map_or(Ok(()), |(file, _)| file.write(&text))
        })?;
        if let Some(previous) = Seal::find(&self.store.folder, year - 1)? {
            ledger.follow(&previous.ledger()?);
        }
        Ok(ledger)
    }

    fn draft(self, year: Year, destination: &Path, csv: Dialect) -> Result<(Draft, Closing, super::package::Package)> {
        let draft = Draft::new(destination)?;
        let mut covers = draft.covers()?;
        let ledger = self.ledger(year, Some((&mut covers, csv)))?;
        covers.finish()?;
        let closing = statements(&ledger, self.config);
        let package = draft.complete(&closing, &ledger, csv)?;
        Ok((draft, closing, package))
    }

    pub fn close(self, year: Year, destination: &Path, csv: Dialect, sealing: Option<Sealing>) -> Result<Closing> {
        if let Some(sealing) = sealing {
            ensure!(year < sealing.today.year(), "{year} is not over, so it cannot be sealed yet");
            let years = Seal::years(&self.store.folder);
            match years.last().copied() {
                Some(_) if years.contains(&year) => {
                    bail!("{year} is sealed already; without --seal you get its package, and --verify checks it")
                }
                Some(later) if later > year => {
                    bail!("{later} is sealed, so the earlier year {year} cannot be sealed any more")
                }
                Some(earlier) if earlier + 1 < year => bail!(
                    "{earlier} is sealed, so {} must be sealed next; it takes what came late for {earlier}",
                    earlier + 1
                ),
                _ => {}
            }
        }
        let (draft, closing, package) = self.draft(year, destination, csv)?;
        if let Some(sealing) = sealing {
            let previous =
                Seal::find(&self.store.folder, year - 1)?.map(|seal| seal.0.manifest.provenance.log_position);
            ensure!(
                previous <= Some(closing.provenance.log_position),
                "{year} cannot be sealed at an earlier log position than {} was",
                year - 1
            );
            sealing.admits(&closing)?;
            Seal::create(&self.store.folder, &package, self.config)?;
        }
        draft.deliver().map(|()| closing)
    }

    /// Works a sealed year out again, from the log and the sealed configuration, and compares the hashes.
    pub fn verify_seal(self, year: Year) -> Result<Verification> {
        let seal = Seal::find(&self.store.folder, year)?.with_context(|| format!("{year} is not sealed"))?;
        let (sealed, config) = (&seal.0.manifest, seal.config()?);
        let log_position = sealed.provenance.log_position;
        let then = Desk {
            config: &config,
            method: sealed.provenance.method,
            known_at: Some(KnownAt::Position(log_position)),
            ..self
        };
        let (_draft, _, again) = then
            .draft(year, &self.store.folder.sealed().join("verified"), sealed.csv)
            .with_context(|| format!("the sealed year {year} cannot be worked out again"))?;
        let (mut identical, mut laid_out_anew, mut different) = (Vec::new(), Vec::new(), Vec::new());
        for (name, hash) in &sealed.files {
            let is_layout = !name.ends_with(".csv") && sealed.program_version != again.manifest.program_version;
            match (seal.0.intact(name), again.manifest.files.get(name) == Some(hash)) {
                (Err(error), _) => different.push(format!("{error:#}")),
                (_, true) => identical.push(name.clone()),
                _ if is_layout => laid_out_anew.push(name.clone()),
                _ => different.push(format!("{name} comes out differently from the log")),
            }
        }
        let configuration_changes = Seal::changes(&self.store.folder, self.config, &[year])?;
        Ok(Verification {
            year,
            log_position,
            verified: different.is_empty(),
            identical,
            laid_out_anew,
            different,
            configuration_changes,
        })
    }
}

impl Sealing {
    fn admits(self, closing: &Closing) -> Result<()> {
        let (credit, mut obstacles) = (&closing.direct_credit, Vec::new());
        if closing.held > 0 && !self.accepts_held {
            obstacles.push(format!(
                "{} events up to its end are held; `bestand check` lists them, and --accept-held seals without them",
                closing.held
            ));
        }
        // The statutory total is the whole company's, which one partition cannot judge.
        if !credit.shortfall.is_zero() && !self.accepts_shortfall && closing.provenance.partitions == Partitions::ALL {
            let remedy = credit
                .remedy
                .as_ref()
                .map(|line| format!("put `{line}` at the top of years/{}.toml, or ", closing.year));
            obstacles.push(format!(
                "the direct credit is {} short of § 150 VAG; {}seal with --accept-shortfall",
                credit.shortfall,
                remedy.unwrap_or_default()
            ));
        }
        ensure!(
            obstacles.is_empty(),
            "{} was not sealed, and nothing was written:\n  {}",
            closing.year,
            obstacles.join("\n  ")
        );
        Ok(())
    }
}
