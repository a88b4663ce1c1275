//! Builds the store without the chosen persons. Until one rename, the old store is whole; after it, the new one is.

use std::path::{Path, PathBuf};

use anyhow::Result;
use chrono::Utc;

use super::forgetting::Forgetting;
use super::seals::{draw_again, without_names};
use super::selection::Whom;
use crate::base::calendar::Year;
use crate::closing::{Ledger, LegacyDifferences};
use crate::config::Config;
use crate::jobs::desk::Desk;
use crate::jobs::erasure::{Erasure, Remainder};
use crate::jobs::package::COVERS;
use crate::jobs::seal::{Seal, SealedConfig, folder_of};
use crate::store::{Absent, Erased, Folder, Look, Replacement, Scope, Settling, Source};
use crate::system::parallel::Progress;

pub fn forget(store: &Path, config: &Config, whom: &Whom, progress: Progress<'_>) -> Result<Forgetting> {
    Folder::prepare(store, Absent::Refuse)?;
    let replacement = Replacement::begin(store)?;
    let new = &replacement.new;
    let old = replacement.open_old()?;
    let desk = Desk { progress, ..Desk::new(&old, config) };
    let mut forgetting = desk.forgetting(whom)?;
    forgetting.erased = true;
    if forgetting.is_empty() {
        old.close(Settling::AtNextStart)?;
        return Ok(forgetting);
    }

    let seals = Seal::all(&old.folder)?;
    let dropped: Vec<_> = forgetting.cover_files.iter().map(|&year| folder_of(new, year).join(COVERS)).collect();
    let mut changed = dropped.clone();
    for seal in &seals {
        if let Some(ledger) = without_names(seal, |person| forgetting.has(person))? {
            let previous = seals.iter().find(|previous| previous.manifest().year == ledger.year - 1);
            changed.extend(draw_again(seal, previous, &ledger, new)?);
        }
    }
    let erased = Erased::new(std::mem::take(&mut forgetting.digests), inside(new, &changed)?);
    let erasure = Erasure {
        at: Utc::now(),
        through: forgetting.through,
        first_year: forgetting.first_year,
        persons: forgetting.persons.len(),
        partitions: old.snapshot()?.partitions(),
        sealed_years: seals.iter().map(|seal| seal.manifest().year).collect(),
        folder: erased.save(new)?,
    };
    erasure.save()?;
    desk.save_remainders(&erasure, &forgetting, &seals)?;
    Look::copy_all(&old.folder, new, &erased)?;
    replacement.copy_log(&old, config.settings.run_events, progress)?;
    let dropped = inside(new, &dropped)?;
    replacement.finish_erasing(dropped)?;
    Ok(forgetting)
}

fn inside(store: &Folder, paths: &[PathBuf]) -> Result<Vec<String>> {
    paths.iter().map(|path| Ok(path.strip_prefix(store.path())?.display().to_string())).collect()
}

impl Desk<'_> {
    fn save_remainders(self, erasure: &Erasure, forgetting: &Forgetting, seals: &[Seal]) -> Result<()> {
        for seal in seals {
            let year = seal.manifest().year;
            if !seal.is_stripped
                && !erasure.has_stripped(year)
                && let Some(ledger) = self.sealed_remainder(seal, forgetting)?
            {
                erasure.save_remainder(Remainder::Sealed(year), &ledger)?;
            }
        }
        if let Some(through) = forgetting.through {
            let next = through + 1;
            // What is held of theirs is gone, and is no obstacle to a closing any more.
            let ledger = Ledger { held: 0, legacy: LegacyDifferences::default(), ..self.sums_of(forgetting, next)? };
            erasure.save_remainder(Remainder::Open(next), &ledger)?;
        }
        Ok(())
    }

    /// Absent if the seal cannot be worked out again anyway.
    fn sealed_remainder(self, seal: &Seal, forgetting: &Forgetting) -> Result<Option<Ledger>> {
        let SealedConfig::Loaded(config) = seal.read_config()? else { return Ok(None) };
        let mut ledger = Desk { config: &config, ..self.as_sealed(seal) }.sums_of(forgetting, seal.manifest().year)?;
        let nameless = without_names(seal, |person| forgetting.has(person))?;
        ledger.legacy.largest = nameless.and_then(|sealed| sealed.legacy.largest);
        Ok(Some(ledger))
    }

    fn sums_of(self, forgetting: &Forgetting, year: Year) -> Result<Ledger> {
        let source = Source::from_events(self.snapshot()?, &self.config.rules);
        let ledger = self.sums(year, &source, Scope::Persons(&forgetting.persons), None)?;
        Ok(Ledger { unbalanced: Vec::new(), ..ledger })
    }
}
