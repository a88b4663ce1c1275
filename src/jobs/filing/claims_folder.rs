//! A folder of observed claims, with one file for each tariff.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::base::calendar::Year;
use crate::base::money::{Cents, Tally};
use crate::base::names::TariffCode;
use crate::filings::Assurance;
use crate::filings::gains::ClaimsByTariff;
use crate::input::{ClaimsFile, Fault, Faults, Hints, Source, YearColumn, read_claims};
use crate::review::trigger::Observation;
use crate::system::absence::entries;
use crate::system::files;

const EXTENSIONS: [&str; 3] = ["csv", "xlsx", "xls"];

pub struct ClaimsFolder<'a> {
    pub files: Vec<TariffFile>,
    year: Year,
    hints: &'a Hints,
}

pub struct TariffFile {
    pub tariff: TariffCode,
    pub path: PathBuf,
}

/// The rows of one file, up to the observed year.
pub struct Claims {
    pub rows: Vec<Observation>,
    /// Of that year, before risk loadings are taken off.
    pub total: Cents,
}

impl<'a> ClaimsFolder<'a> {
    /// A file that is named after none of the `codes` gives a note.
    pub fn open(
        folder: &Path,
        codes: &[&TariffCode],
        year: Year,
        hints: &'a Hints,
        assurance: &mut Assurance,
    ) -> Result<Self> {
        ensure!(
            folder.is_dir(),
            "{} is no folder; --claims needs one with a file CODE.csv for each tariff",
            folder.display()
        );
        let mut paths: Vec<_> =
            entries(folder)?.iter().map(|entry| entry.path()).filter(|path| !is_hidden(path)).collect();
        paths.sort();
        let mut files = Vec::<TariffFile>::new();
        for path in paths {
            let Some(&tariff) = codes.iter().find(|code| is_named_after(&path, code)) else {
                assurance.note(format!("{} is not read, since it is no tariff's file of claims.", path.display()));
                continue;
            };
            if let Some(first) = files.iter().find(|file| file.tariff == *tariff) {
                bail!("{} and {} are both for {tariff}; keep one", first.path.display(), path.display());
            }
            files.push(TariffFile { tariff: tariff.clone(), path });
        }
        Ok(Self { files, year, hints })
    }

    pub fn read(&self, file: &TariffFile, assurance: &mut Assurance) -> Result<Claims, Faults> {
        let source = Source::file(&file.path)?;
        let ClaimsFile { mut rows, warnings } =
            read_claims(&source, self.hints, YearColumn::Needed, Some(&file.tariff))?;
        assurance.warnings.extend(warnings);
        rows.retain(|row| row.year <= self.year);
        let of_year = || rows.iter().filter(|row| row.year == self.year);
        if of_year().next().is_none() {
            return Err(Fault::new(&source.name, format!("has no rows of {}", self.year)).into());
        }
        let total = of_year().map(|row| Tally::of(row.claims) + Tally::of(row.risk_loadings)).sum::<Tally>().cents();
        Ok(Claims { rows, total })
    }

    /// Names the faults of all files together.
    pub fn totals(&self, assurance: &mut Assurance) -> Result<ClaimsByTariff, Faults> {
        let mut faults = Faults::default();
        let mut totals = ClaimsByTariff::new();
        for file in &self.files {
            if let Some(claims) = faults.record(self.read(file, assurance)) {
                totals.insert(file.tariff.clone(), claims.total);
            }
        }
        faults.or(totals)
    }
}

/// Such as the lock file of an open spreadsheet.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~']))
}

fn is_named_after(path: &Path, code: &TariffCode) -> bool {
    let has_its_name = path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(code.as_str()));
    has_its_name && EXTENSIONS.contains(&files::extension(path).as_str())
}
