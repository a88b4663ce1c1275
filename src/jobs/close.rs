//! Closing a year.

use std::path::Path;

use anyhow::Result;

use super::cover_file::{CoverFile, CoverRows};
use super::desk::{Desk, Starting};
use super::draft::Draft;
use super::erasure::Erasure;
use super::package::Presentation;
use super::seal::Seal;
use super::sealing::Sealing;
use super::statements::{last_year_of, statements};
use crate::base::calendar::{Year, new_year, year_end};
use crate::closing::{Closing, LastYear, Ledger, Outset};
use crate::report::csv::Dialect;
use crate::store::{Scope, Source};
use crate::valuation::Mismatch;

/// The ledger of the persons that one thread takes at a time.
struct Share {
    ledger: Ledger,
    rows: CoverRows,
    legacy: Vec<Mismatch>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Closing,
    /// To compare it with its seal.
    Verifying,
}

/// A year that is worked out. Its draft has only the covers so far.
pub struct Drafted {
    pub draft: Draft,
    pub ledger: Ledger,
    pub closing: Closing,
}

impl<'a> Desk<'a> {
    /// The statements as they come out today, whether or not the year is sealed.
    pub fn closing(self, year: Year) -> Result<Closing> {
        Ok(statements(&self.ledger(year, &self.source_of_closing(year)?, Purpose::Closing, None)?, self.config))
    }

    /// Absent unless the year before is sealed.
    pub fn last_year(self, year: Year) -> Result<Option<LastYear>> {
        self.own_seal(year - 1)?.map(|previous| last_year_of(&previous.package, self.config)).transpose()
    }

    pub fn close(
        self,
        year: Year,
        destination: &Path,
        presentation: Presentation,
        sealing: Option<Sealing>,
    ) -> Result<Closing> {
        let folder = &self.store.folder;
        if let Some(sealing) = sealing {
            sealing.admits_year(folder, year)?;
        }
        let starting = if sealing.is_some() { Starting::FromEvents } else { self.starting };
        let Drafted { draft, ledger, closing } =
            Desk { starting, ..self }.draft(year, Draft::new(destination)?, presentation.csv, Purpose::Closing)?;
        let package = draft.complete(&closing, &ledger, presentation)?;
        if let Some(sealing) = sealing {
            sealing.admits_closing(folder, &closing)?;
            Seal::create(folder, &package, self.config)?;
        }
        draft.deliver()?;
        Ok(closing)
    }

    pub(super) fn draft(self, year: Year, mut draft: Draft, csv: Dialect, purpose: Purpose) -> Result<Drafted> {
        let source = self.source_of_closing(year)?;
        draft.stream_sequence = source.snapshot.sequence_of_part();
        if let Some(previous) = self.own_seal(year - 1)? {
            draft.follow(&previous.package, self.config)?;
        }
        let mut covers = draft.covers()?;
        let mut file = CoverFile::new(&mut covers, csv);
        file.write_header()?;
        let ledger = self.ledger(year, &source, purpose, Some(file))?;
        covers.finish()?;
        let closing = statements(&ledger, self.config);
        Ok(Drafted { draft, ledger, closing })
    }

    fn source_of_closing(self, year: Year) -> Result<Source<'a>> {
        self.ensure_nobody_erased(new_year(year))?;
        self.source_for(year)
    }

    fn ledger(
        self,
        year: Year,
        source: &Source<'_>,
        purpose: Purpose,
        covers: Option<CoverFile<'_>>,
    ) -> Result<Ledger> {
        let previous = self.own_seal(year - 1)?;
        let sums = self.sums(year, source, Scope::Everybody, covers)?;
        self.completed(sums, previous.as_ref(), purpose)
    }

    /// Adds to the histories' sums what erased persons have left, the external blocks, and last year's seal.
    pub(super) fn completed(self, mut ledger: Ledger, previous: Option<&Seal>, purpose: Purpose) -> Result<Ledger> {
        let year = ledger.year;
        let partitions = ledger.provenance.partitions;
        for erasure in Erasure::all(&self.store.folder)? {
            if let Some(remainder) = erasure.remainder(year, partitions, purpose == Purpose::Verifying)? {
                ledger.add(remainder);
            }
        }
        ledger.external = self.config.external.for_closing(year);
        if let Some(previous) = previous {
            ledger.follow(&previous.ledger()?);
        }
        Ok(ledger)
    }

    /// What the histories give.
    pub(super) fn sums(
        self,
        year: Year,
        source: &Source<'_>,
        scope: Scope<'_>,
        mut covers: Option<CoverFile<'_>>,
    ) -> Result<Ledger> {
        let rules = &self.config.rules;
        let snapshot = &source.snapshot;
        let dialect = covers.as_ref().map(CoverFile::dialect);
        let empty_ledger = || Ledger::new(year, self.provenance(snapshot), rules);
        let start = || Share { ledger: empty_ledger(), rows: CoverRows::new(dialect), legacy: Vec::new() };
        let record = |share: &mut Share, outset: Outset<'_>| {
            share.legacy.extend(outset.legacy_differences(year_end(year), rules, self.method));
            share.ledger.record(outset, rules, |row| share.rows.add(row));
            Ok(())
        };
        let mut ledger = empty_ledger();
        let mut legacy = Vec::new();
        let merge = |share: Share| {
            ledger.add(share.ledger);
            legacy.extend(share.legacy);
            covers.as_mut().map_or(Ok(()), |file| file.append(&share.rows))
        };
        source.walk(scope, self.progress, start, record, merge)?;
        for mismatch in self.not_yet_sealed(legacy, year, snapshot)? {
            ledger.legacy.enter(mismatch);
        }
        Ok(ledger)
    }
}
