//! The files from which triggers are worked out.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Error, Result};

use crate::config::{MortalityFile, Reader, read_mortality};
use crate::input::{Fault, Hints, Source};
use crate::review::trigger::{self, Objection, Unit};
use crate::tariff::{Basis, Tariff};

/// The newest published table of mortality.
pub struct MortalityTable<'a> {
    source: Source,
    hints: &'a Hints,
    /// What reading it for the bases so far has shown.
    pub warnings: BTreeSet<String>,
}

impl<'a> MortalityTable<'a> {
    pub fn open(path: &Path, hints: &'a Hints) -> Result<Self> {
        Ok(Self { source: Source::file(path)?, hints, warnings: BTreeSet::new() })
    }

    /// Without a `column`, the basis's sex chooses one.
    pub fn trigger(&mut self, tariff: &Tariff, basis: &Basis, column: Option<&str>) -> Result<Unit> {
        let code = &tariff.code;
        let first_age = basis.adult_age().with_context(|| format!("tariff {code} is calculated without mortality"))?;
        let last_age = basis.last_age();
        let reader = Reader { tariff: code, sex: basis.spec.sex };
        let MortalityFile { newest, warnings } =
            read_mortality(&self.source, self.hints, column, reader, first_age..=last_age)?;
        self.warnings.extend(warnings);
        if let Some(continuation) = newest.continuation(last_age) {
            self.warnings.insert(format!("{}: {continuation}", self.source.name));
        }
        self.warnings.extend(trigger::doubt_about_deaths(basis).map(|doubt| format!("tariff {code}: {doubt}")));
        trigger::mortality(tariff, basis, &newest).map_err(Error::msg)
    }
}

pub fn fault_in_claims(path: &Path, objection: Objection) -> Fault {
    let fault = Fault::new(&path.display().to_string(), objection.cause);
    match objection.place {
        Some(place) => fault.at(place.line).in_field(place.field),
        None => fault,
    }
}
