//! The sealed years in the store's folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::absence::if_present;
use super::package::{MANIFEST, Manifest, Package, hash_of};
use super::statements::statements;
use crate::base::calendar::Year;
use crate::closing::{Closing, Ledger};
use crate::config::{self, Config, Files, Settings};
use crate::input::Faults;
use crate::store::Folder;
use crate::system::files::{self, Keeping};

const CONFIG: &str = "config";
/// The extension of the file beside a sealed year that has its manifest's hash, so that a lost year is noticed.
const HASH: &str = "sha256";

/// A sealed year: its package and the configuration that it used, as plain files in the store's folder.
pub struct Seal {
    pub package: Package,
}

/// A seal's configuration, whose files are as they were sealed.
pub enum SealedConfig {
    Loaded(Box<Config>),
    /// Earlier rules took it, and today's do not.
    Refused(Faults),
}

fn folder_of(store: &Folder, year: Year) -> PathBuf {
    store.sealed().join(year.to_string())
}

/// The year of a seal's folder or of its hash; absent for any other entry.
fn year_of(path: &Path) -> Option<Year> {
    path.file_stem()?.to_str()?.parse().ok()
}

fn unreadable(path: &Path) -> String {
    format!("{} cannot be read", path.display())
}

/// A seal's folder has just the files that were read.
fn digest_of(config_folder: &Path) -> Result<String> {
    let mut contents = Files::new(config_folder);
    for path in files::below(config_folder)? {
        contents.read(&path)?;
    }
    Ok(contents.digest())
}

impl Seal {
    /// Oldest first.
    pub fn years(store: &Folder) -> Result<Vec<Year>> {
        let folder = store.sealed();
        let Some(entries) = if_present(fs::read_dir(&folder)).with_context(|| unreadable(&folder))? else {
            return Ok(Vec::new());
        };
        let mut years = BTreeSet::new();
        for entry in entries {
            let entry = entry.with_context(|| unreadable(&folder))?;
            years.extend(year_of(&entry.path()));
        }
        Ok(Vec::from_iter(years))
    }

    pub fn find(store: &Folder, year: Year) -> Result<Option<Self>> {
        let folder = folder_of(store, year);
        let hash_file = folder.with_extension(HASH);
        if let Some(noted) = if_present(fs::read_to_string(&hash_file)).with_context(|| unreadable(&hash_file))? {
            ensure!(
                hash_of(&folder.join(MANIFEST)).is_ok_and(|found| found == noted),
                "{year} was sealed, but its manifest in {} is missing or changed; restore a backup",
                folder.display()
            );
        }
        if !folder.exists() {
            return Ok(None);
        }
        Ok(Some(Self { package: Package::open(&folder)? }))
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
        let hash = hash_of(&folder.join(MANIFEST))?;
        files::write(&folder.with_extension(HASH), hash.as_bytes(), Keeping::Store)?;
        files::sync(store.path())?;
        Ok(())
    }

    pub fn manifest(&self) -> &Manifest {
        &self.package.manifest
    }

    pub fn ledger(&self) -> Result<Ledger> {
        self.package.ledger()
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
        closing.notes = Vec::deserialize(&self.package.statements()?["notes"])?;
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
