//! The sealed years in the store's folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::desk::Desk;
use super::erasure::Erasure;
use super::package::{COVERS, MANIFEST, Manifest, Package};
use super::statements::statements;
use crate::base::calendar::Year;
use crate::closing::{Closing, Ledger, Movement, Movements};
use crate::config::{self, Config, Files, Settings};
use crate::input::Faults;
use crate::store::Folder;
use crate::system::absence::{entries, exists, read_if_present};
use crate::system::files::{self, Keeping};
use crate::system::hashing::hash_of;

const CONFIG: &str = "config";
/// The extension of the file beside a sealed year that has its manifest's hash, so that a lost year is noticed.
const HASH: &str = "sha256";

/// A sealed year: its package and the configuration that it used, as plain files in the store's folder.
pub struct Seal {
    pub package: Package,
    /// An erasure has taken its per-cover file, and the events from which it could be worked out again.
    pub is_stripped: bool,
}

/// A seal's configuration, whose files are as they were sealed.
pub enum SealedConfig {
    Loaded(Box<Config>),
    /// Earlier rules took it, and today's do not.
    Refused(Faults),
}

pub fn folder_of(store: &Folder, year: Year) -> PathBuf {
    store.sealed().join(year.to_string())
}

/// The year of a seal's folder or of its hash; absent for any other entry.
fn year_of(path: &Path) -> Option<Year> {
    path.file_stem()?.to_str()?.parse().ok()
}

/// A seal's folder has just the files that were read.
fn digest_of(config_folder: &Path) -> Result<String> {
    let mut contents = Files::new(config_folder);
    for path in files::below(config_folder)? {
        contents.read(&path)?;
    }
    Ok(contents.digest())
}

/// Returns the file that has the hash of the manifest in `folder`.
pub fn note_hash(folder: &Path) -> Result<PathBuf> {
    let path = folder.with_extension(HASH);
    files::write(&path, hash_of(&folder.join(MANIFEST))?.as_bytes(), Keeping::Store)?;
    Ok(path)
}

impl Desk<'_> {
    /// A seal that later figures go on from. One of other partitions would book their reserve away.
    pub(super) fn own_seal(self, year: Year) -> Result<Option<Seal>> {
        let Some(seal) = Seal::find(&self.store.folder, year)? else { return Ok(None) };
        let sealed = seal.manifest().provenance.partitions;
        let owned = self.store.snapshot()?.partitions();
        ensure!(
            sealed == owned,
            "{year} was sealed for the partitions {sealed}, and the store now has {owned}; restore a backup with the \
             former, or use a new store"
        );
        Ok(Some(seal))
    }
}

impl Seal {
    /// Oldest first.
    pub fn years(store: &Folder) -> Result<Vec<Year>> {
        let years: BTreeSet<_> = entries(&store.sealed())?.iter().filter_map(|entry| year_of(&entry.path())).collect();
        Ok(Vec::from_iter(years))
    }

    pub fn find(store: &Folder, year: Year) -> Result<Option<Self>> {
        let folder = folder_of(store, year);
        if let Some(noted) = read_if_present(&folder.with_extension(HASH))? {
            let manifest = folder.join(MANIFEST);
            ensure!(
                exists(&manifest)? && hash_of(&manifest)?.as_bytes() == noted,
                "{year} was sealed, but its manifest in {} is missing or changed; restore a backup",
                folder.display()
            );
        }
        if !exists(&folder)? {
            return Ok(None);
        }
        let mut package = Package::open(&folder)?;
        let is_stripped = Erasure::all(store)?.iter().any(|erasure| erasure.has_stripped(year));
        if is_stripped {
            package.manifest.files.remove(COVERS);
        }
        Ok(Some(Self { package, is_stripped }))
    }

    /// Oldest first.
    pub fn all(store: &Folder) -> Result<Vec<Self>> {
        Self::years(store)?.into_iter().filter_map(|year| Self::find(store, year).transpose()).collect()
    }

    pub fn latest_before(store: &Folder, year: Year) -> Result<Option<Self>> {
        match Self::years(store)?.into_iter().rfind(|sealed| *sealed < year) {
            Some(latest) => Self::find(store, latest),
            None => Ok(None),
        }
    }

    pub fn create(store: &Folder, package: &Package, config: &Config) -> Result<()> {
        let year = package.manifest.year;
        let folder = folder_of(store, year);
        store.raise_format()?;
        let draft = files::draft_folder(&folder, Keeping::Store)?;
        package.copy_to(draft.path(), Keeping::Store)?;
        let config_folder = draft.path().join(CONFIG);
        for file in config.files.contents() {
            files::write(&config_folder.join(file.path), file.bytes, Keeping::Store)?;
        }
        files::sync(&config_folder)?;
        files::sync(draft.path())?;
        fs::rename(draft.path(), &folder).with_context(|| format!("{year} is sealed already"))?;
        note_hash(&folder)?;
        files::sync(store.path())?;
        Ok(())
    }

    pub fn manifest(&self) -> &Manifest {
        &self.package.manifest
    }

    pub fn ledger(&self) -> Result<Ledger> {
        self.package.ledger()
    }

    /// Like a valuation, it is without external blocks.
    pub fn movement(&self) -> Result<Movement> {
        Ok(Movements::of(&self.ledger()?).total)
    }

    /// Fails if a file of it is damaged.
    pub fn read_config(&self) -> Result<SealedConfig> {
        let folder = self.package.folder.join(CONFIG);
        let changed = || format!("the configuration in {} was changed after sealing", folder.display());
        match Config::load(&folder) {
            Ok(config) => {
                ensure!(self.has_used(&config), changed());
                Ok(SealedConfig::Loaded(Box::new(config)))
            }
            Err(faults) if self.manifest().rules.is_earlier() => {
                ensure!(digest_of(&folder)? == self.manifest().provenance.configuration, changed());
                // The digest leaves the settings out, and no correction refuses any.
                Settings::load(&folder)?;
                Ok(SealedConfig::Refused(faults))
            }
            Err(faults) => Err(faults.into()),
        }
    }

    pub fn config(&self) -> Result<Config> {
        match self.read_config()? {
            SealedConfig::Loaded(config) => Ok(*config),
            SealedConfig::Refused(faults) => Err(faults.into()),
        }
    }

    fn has_used(&self, config: &Config) -> bool {
        self.manifest().provenance.configuration == config.digest
    }

    /// The statements, drawn again from the sealed ledger and configuration, with the notes that were sealed.
    pub fn closing(&self, config: &Config) -> Result<Closing> {
        let mut closing = statements(&self.ledger()?, config);
        closing.notes = Vec::deserialize(&self.package.statements::<serde_json::Value>()?["notes"])?;
        Ok(closing)
    }

    /// What today's configuration has changed of the ones that sealed years used, each change named once.
    pub fn changes(store: &Folder, config: &Config, years: &[Year]) -> Result<Vec<String>> {
        let mut earliest_years = BTreeMap::new();
        for &year in years.iter().rev() {
            if let Some(seal) = Self::find(store, year)?
                && !seal.has_used(config)
            {
                let changes = match seal.read_config()? {
                    SealedConfig::Loaded(sealed) => config::changes(&sealed, config, year),
                    SealedConfig::Refused(_) => vec!["the configuration was changed".to_owned()],
                };
                for change in changes {
                    earliest_years.insert(change, year);
                }
            }
        }
        Ok(earliest_years.into_iter().map(|(change, year)| format!("since {year} was sealed, {change}")).collect())
    }
}
