//! Joins valuations and closings, which must have every partition once.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use super::cover_files::join_rows;
use super::lag::{Lag, Read};
use crate::base::language::Language;
use crate::base::partition::Partitions;
use crate::closing::{Closing, LastYear, Ledger};
use crate::config::Config;
use crate::jobs::draft::Draft;
use crate::jobs::package::{COVERS, Manifest, Package, Presentation};
use crate::jobs::statements::{last_year_from, statements};
use crate::system::files;
use crate::valuation::{Provenance, Valuation};

pub fn valuations(paths: &[PathBuf], lag: &mut Lag) -> Result<Valuation> {
    let parts = paths.iter().map(|path| files::read_json(path)).collect::<Result<_>>()?;
    whole_valuation(paths, parts, lag)
}

/// Of one part for each path.
pub(super) fn whole_valuation(paths: &[PathBuf], parts: Vec<Valuation>, lag: &mut Lag) -> Result<Valuation> {
    let read = |(path, part): (_, &Valuation)| Read {
        part: PathBuf::as_path(path),
        partitions: part.provenance.partitions,
        stream_sequence: part.stream_sequence,
    };
    let reads: Vec<_> = paths.iter().zip(&parts).map(read).collect();
    let valuation = join(parts, Valuation::merge)?;
    ensure_whole(&valuation.provenance)?;
    lag.check(reads.into_iter())?;
    Ok(valuation)
}

pub fn closings(
    folders: &[PathBuf],
    config: &Config,
    destination: &Path,
    language: Language,
    lag: &mut Lag,
) -> Result<Closing> {
    let packages = folders.iter().map(|folder| Package::open(folder)).collect::<Result<Vec<_>>>()?;
    let csv = packages.first().context("there is nothing to merge")?.manifest.presentation.csv;
    let ledgers = packages.iter().map(Package::ledger).collect::<Result<_>>()?;
    let ledger = join(ledgers, Ledger::merge)?;
    ensure_whole(&ledger.provenance)?;
    ensure!(
        ledger.provenance.configuration == config.digest,
        "the parts were closed with another configuration than {}",
        config.files.folder().display()
    );
    lag.check(packages.iter().map(|Package { folder, manifest }| Read {
        part: folder,
        partitions: manifest.provenance.partitions,
        stream_sequence: manifest.stream_sequence,
    }))?;
    let mut draft = Draft::new(destination)?;
    draft.last_year = last_year(&packages, &ledger, config)?;
    let cover_files = packages.iter().map(|package| package.intact(COVERS)).collect::<Result<Vec<_>>>()?;
    let mut covers = draft.covers()?;
    join_rows(&cover_files, &mut covers)?;
    covers.finish()?;
    let mut closing = statements(&ledger, config);
    closing.notes.extend(earlier_rules(&packages));
    draft.complete(&closing, &ledger, Presentation { csv, language })?;
    draft.deliver()?;
    Ok(closing)
}

/// Absent unless every part has brought its sealed sums.
fn last_year(packages: &[Package], this_year: &Ledger, config: &Config) -> Result<Option<LastYear>> {
    let ledgers = packages.iter().map(Package::last_ledger).collect::<Result<Option<Vec<_>>>>()?;
    let Some(mut ledgers) = ledgers else { return Ok(None) };
    let Some(mut whole) = ledgers.pop() else { return Ok(None) };
    // `Ledger::merge` would refuse parts that have sealed under different configurations.
    for part in ledgers {
        whole.external.merge(&part.external);
        whole.add(part);
    }
    whole.provenance.partitions = Partitions::ALL;
    whole.external.declared.clone_from(&this_year.external.sealed);
    last_year_from(&whole, config).map(Some)
}

/// A part that was sealed cannot be closed again, so earlier rules are no reason to refuse it.
fn earlier_rules(packages: &[Package]) -> Vec<String> {
    let manifests = packages.iter().map(|package| &package.manifest);
    let note = |manifest: &Manifest| {
        format!(
            "The sums of the partitions {} were worked out by release {}, under earlier rules.",
            manifest.provenance.partitions, manifest.program_version
        )
    };
    let mut notes: Vec<_> = manifests.filter(|manifest| manifest.rules.is_earlier()).map(note).collect();
    notes.sort();
    notes
}

pub fn join<T>(parts: Vec<T>, merge: fn(T, T) -> Result<T, String>) -> Result<T> {
    let mut parts = parts.into_iter();
    let first = parts.next().context("there is nothing to merge")?;
    parts.try_fold(first, merge).map_err(|cause| anyhow!("the parts do not fit together: {cause}"))
}

pub fn ensure_whole(provenance: &Provenance) -> Result<()> {
    let missing = provenance.partitions.missing();
    ensure!(missing == Partitions::NONE, "no part has the partitions {missing}");
    Ok(())
}
