//! Deciding whether a year may be sealed.

use anyhow::{Result, ensure};
use chrono::Datelike;

use super::seal::Seal;
use crate::base::calendar::{Date, Year};
use crate::base::partition::Partitions;
use crate::closing::{Acceptance, Closing};
use crate::store::Folder;

/// The wish to seal, and what the user accepts.
#[derive(Clone, Copy)]
pub struct Sealing {
    pub today: Date,
    pub accepts_held: bool,
    pub accepts_shortfall: bool,
    pub accepts_findings: bool,
}

impl Sealing {
    /// Years are sealed once they are over, one after the other.
    pub(super) fn admits_year(self, store: &Folder, year: Year) -> Result<()> {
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

    fn accepts(self, acceptance: Acceptance) -> bool {
        match acceptance {
            Acceptance::Shortfall => self.accepts_shortfall,
            Acceptance::Findings => self.accepts_findings,
        }
    }

    /// The refusal names all obstacles at once.
    pub(super) fn admits_closing(self, store: &Folder, closing: &Closing) -> Result<()> {
        ensure_log_has_not_gone_back(store, closing)?;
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
        for finding in closing.findings.iter().filter(|finding| !self.accepts(finding.flag)) {
            obstacles.push(format!("{finding} To seal in spite of it, add {}", finding.flag));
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
