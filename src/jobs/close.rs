//! Closing a year, and deciding whether it may be sealed.

use std::path::Path;

use anyhow::{Result, ensure};
use chrono::Datelike;

use super::cover_file::{CoverFile, CoverRows};
use super::desk::Desk;
use super::draft::Draft;
use super::package::Package;
use super::seal::Seal;
use super::statements::statements;
use crate::base::calendar::{Date, Year};
use crate::base::partition::Partitions;
use crate::closing::{Closing, Ledger};
use crate::cover::History;
use crate::report::csv::Dialect;
use crate::store::Folder;

/// The ledger of the persons that one thread takes at a time.
struct Share {
    ledger: Ledger,
    rows: CoverRows,
}

/// A closed year whose package is written, but not delivered.
pub struct Drafted {
    pub draft: Draft,
    pub closing: Closing,
    /// It lies in the draft's folder, and goes with that.
    pub package: Package,
}

impl Desk<'_> {
    /// The statements as they come out today, whether or not the year is sealed.
    pub fn closing(self, year: Year) -> Result<Closing> {
        Ok(statements(&self.ledger(year, None)?, self.config))
    }

    pub fn close(self, year: Year, destination: &Path, csv: Dialect, sealing: Option<Sealing>) -> Result<Closing> {
        let folder = &self.store.folder;
        if let Some(sealing) = sealing {
            sealing.admits_year(folder, year)?;
        }
        let Drafted { draft, closing, package } = self.draft(year, destination, csv)?;
        if let Some(sealing) = sealing {
            ensure_log_has_not_gone_back(folder, &closing)?;
            sealing.admits_closing(&closing)?;
            Seal::create(folder, &package, self.config)?;
        }
        draft.deliver()?;
        Ok(closing)
    }

    pub(super) fn draft(self, year: Year, destination: &Path, csv: Dialect) -> Result<Drafted> {
        let draft = Draft::new(destination)?;
        let mut covers = draft.covers()?;
        let ledger = self.ledger(year, Some(CoverFile::new(&mut covers, csv)))?;
        covers.finish()?;
        let closing = statements(&ledger, self.config);
        let package = draft.complete(&closing, &ledger, csv)?;
        Ok(Drafted { draft, closing, package })
    }

    fn ledger(self, year: Year, mut covers: Option<CoverFile<'_>>) -> Result<Ledger> {
        if let Some(file) = &mut covers {
            file.write_header()?;
        }
        let snapshot = self.snapshot()?;
        let rules = &self.config.rules;
        let dialect = covers.as_ref().map(CoverFile::dialect);
        let empty_ledger = || Ledger::new(year, self.provenance(&snapshot), rules);
        let start = || Share { ledger: empty_ledger(), rows: CoverRows::new(dialect) };
        let record = |share: &mut Share, history: &History| {
            share.ledger.record(history, rules, |row| share.rows.add(row));
        };
        let mut ledger = empty_ledger();
        snapshot.walk(self.progress, start, record, |share| {
            ledger.add(share.ledger);
            covers.as_mut().map_or(Ok(()), |file| file.append(&share.rows))
        })?;
        if let Some(previous) = Seal::find(&self.store.folder, year - 1)? {
            ledger.follow(&previous.ledger()?);
        }
        Ok(ledger)
    }
}

/// The wish to seal, and what the user accepts.
#[derive(Clone, Copy)]
pub struct Sealing {
    pub today: Date,
    pub accepts_held: bool,
    pub accepts_shortfall: bool,
}

impl Sealing {
    /// Years are sealed once they are over, one after the other.
    fn admits_year(self, store: &Folder, year: Year) -> Result<()> {
        ensure!(year < self.today.year(), "{year} is not over, so it cannot be sealed yet");
        let sealed = Seal::years(store)?;
        let Some(&latest) = sealed.last() else { return Ok(()) };
        let next = latest + 1;
        ensure!(
            !sealed.contains(&year),
            "{year} is sealed already; without --seal you get its package, and --verify checks it"
        );
        ensure!(year > latest, "{latest} is sealed, so the earlier year {year} cannot be sealed any more");
        ensure!(
            year == next,
            "{latest} is sealed, so {next} must be sealed next; it takes what came late for {latest}"
        );
        Ok(())
    }

    fn admits_closing(self, closing: &Closing) -> Result<()> {
        let mut obstacles = Vec::new();
        if closing.held > 0 && !self.accepts_held {
            obstacles.push(format!(
                "{} events up to its end are held; `bestand check` lists them, and --accept-held seals without them",
                closing.held
            ));
        }
        // The statutory total is the whole company's, which one partition cannot judge.
        let is_whole_company = closing.provenance.partitions == Partitions::ALL;
        if is_whole_company && !closing.direct_credit.shortfall.is_zero() && !self.accepts_shortfall {
            obstacles.push(shortfall_obstacle(closing));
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

fn shortfall_obstacle(closing: &Closing) -> String {
    let shortfall = closing.direct_credit.shortfall;
    let remedy = match &closing.direct_credit.remedy {
        Some(line) => format!("put `{line}` at the top of years/{}.toml, or ", closing.year),
        None => String::new(),
    };
    format!("the direct credit is {shortfall} short of § 150 VAG; {remedy}seal with --accept-shortfall")
}

fn ensure_log_has_not_gone_back(store: &Folder, closing: &Closing) -> Result<()> {
    let year = closing.year;
    let previous_year = year - 1;
    if let Some(previous) = Seal::find(store, previous_year)? {
        ensure!(
            previous.manifest().provenance.log_position <= closing.provenance.log_position,
            "{year} cannot be sealed at an earlier log position than {previous_year} was"
        );
    }
    Ok(())
}
