//! The files of a closing: while they are written, at their destination, and sealed in the store.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use crate::base::calendar::Year;
use crate::closing::{Closing, Ledger};
use crate::config::Config;
use crate::report::csv::Dialect;
use crate::report::pages;
use crate::store::Folder;
use crate::system::files::{self, Keeping, NewFile};
use crate::valuation::Provenance;

pub const COVERS: &str = "covers.csv";
const LEDGER: &str = "ledger.json";
const MANIFEST: &str = "manifest.json";
const CONFIG: &str = "config";
/// The extension of the file beside a sealed year that has its manifest's hash, so that a lost year is noticed.
const HASH: &str = "sha256";
const FORMAT: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    pub package_format: u32,
    pub year: Year,
    pub program_version: String,
    #[serde(flatten)]
    pub provenance: Provenance,
    pub csv: Dialect,
    /// SHA-256 of each file.
    pub files: BTreeMap<String, String>,
}

/// A finished package in some folder.
pub struct Package {
    pub folder: PathBuf,
    pub manifest: Manifest,
}

impl Package {
    pub fn open(folder: &Path) -> Result<Self> {
        let manifest: Manifest = files::read_json(&folder.join(MANIFEST))?;
        ensure!(manifest.package_format <= FORMAT, "{} was written by a newer release of bestand", folder.display());
        Ok(Self { folder: folder.to_owned(), manifest })
    }

    /// The path of one of its files, if that is as it was written.
    pub fn intact(&self, name: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        ensure!(
            self.manifest.files.get(name) == Some(&files::sha256(files::open(&path)?)?),
            "{} was changed after it was written",
            path.display()
        );
        Ok(path)
    }

    pub fn ledger(&self) -> Result<Ledger> {
        files::read_json(&self.intact(LEDGER)?)
    }

    fn copy_to(&self, folder: &Path, keeping: Keeping) -> Result<()> {
        for name in self.manifest.files.keys() {
            files::copy(files::open(&self.intact(name)?)?, &folder.join(name), keeping)?;
        }
        files::copy(files::open(&self.folder.join(MANIFEST))?, &folder.join(MANIFEST), keeping)
    }
}

/// A package that is being written. Unless it is delivered, nothing of it stays.
pub struct Draft {
    folder: TempDir,
    destination: PathBuf,
}

impl Draft {
    pub fn new(destination: &Path) -> Result<Self> {
        ensure!(!destination.is_file(), "{} is a file, and the package needs a folder", destination.display());
        let beside = if destination.is_dir() { destination.join(MANIFEST) } else { destination.to_owned() };
        Ok(Self { folder: files::draft_folder(&beside, Keeping::Output)?, destination: destination.to_owned() })
    }

    pub fn covers(&self) -> Result<NewFile> {
        NewFile::create(&self.folder.path().join(COVERS), Keeping::Output)
    }

    /// Writes all but the covers, unless a check has failed.
    pub fn complete(&self, closing: &Closing, ledger: &Ledger, csv: Dialect) -> Result<Package> {
        if let failures @ [_, ..] = &closing.failures()[..] {
            bail!(
                "the closing of {} fails its own checks, so nothing was written:\n  {}",
                closing.year,
                failures.join("\n  ")
            );
        }
        let (folder, document) = (self.folder.path(), pages::closing::document(closing));
        let tables =
            pages::closing::files(closing).into_iter().map(|table| (format!("{}.csv", table.name), csv.table(&table)));
        let others = [
            ("closing.xlsx", document.workbook()?),
            ("closing.html", document.html().into_bytes()),
            ("closing.json", files::json(closing)?),
            (LEDGER, files::json(ledger)?),
        ];
        for (name, bytes) in tables.chain(others.map(|(name, bytes)| (name.to_owned(), bytes))) {
            files::write(&folder.join(name), &bytes, Keeping::Output)?;
        }
        let hash = |name: String| Ok((name.clone(), files::sha256(files::open(&folder.join(name))?)?));
        let manifest = Manifest {
            package_format: FORMAT,
            year: closing.year,
            program_version: env!("CARGO_PKG_VERSION").to_owned(),
            provenance: closing.provenance.clone(),
            csv,
            files: files::below(folder)?.into_iter().map(hash).collect::<Result<_>>()?,
        };
        files::write(&folder.join(MANIFEST), &files::json(&manifest)?, Keeping::Output)?;
        Ok(Package { folder: folder.to_owned(), manifest })
    }

    pub fn fill_from(&self, package: &Package) -> Result<()> {
        package.copy_to(self.folder.path(), Keeping::Output)
    }

    /// In a folder that exists, the manifest goes first and comes last, so a package with one is whole.
    pub fn deliver(self) -> Result<()> {
        let (from, to) = (self.folder.path(), &self.destination);
        let deliver = || -> Result<()> {
            if !to.exists() {
                return Ok(fs::rename(from, to)?);
            }
            let mut names = files::below(from)?;
            if let Some(name) = names.iter().find(|name| to.join(name).is_dir()) {
                bail!("{name} is a folder there");
            }
            names.sort_by_key(|name| name == MANIFEST);
            let _ = fs::remove_file(to.join(MANIFEST));
            names.iter().try_for_each(|name| Ok(fs::rename(from.join(name), to.join(name))?))
        };
        deliver().with_context(|| format!("the package cannot be put into {}", to.display()))
    }
}

/// A sealed year: its package and the configuration that it used, as plain files in the store's folder.
pub struct Seal(pub Package);

impl Seal {
    pub fn years(store: &Folder) -> Vec<Year> {
        let entries = fs::read_dir(store.sealed()).into_iter().flatten().flatten();
        let mut years: Vec<_> = entries.filter_map(|entry| entry.path().file_stem()?.to_str()?.parse().ok()).collect();
        years.sort_unstable();
        years.dedup();
        years
    }

    pub fn find(store: &Folder, year: Year) -> Result<Option<Self>> {
        let folder = store.sealed().join(year.to_string());
        if let Ok(hash) = fs::read_to_string(folder.with_extension(HASH)) {
            let found = fs::File::open(folder.join(MANIFEST)).and_then(files::sha256);
            ensure!(
                found.is_ok_and(|found| found == hash),
                "{year} was sealed, but its manifest in {} is missing or changed; restore a backup",
                folder.display()
            );
        }
        folder.exists().then(|| Package::open(&folder).map(Self)).transpose()
    }

    pub fn create(store: &Folder, package: &Package, config: &Config) -> Result<()> {
        let folder = store.sealed().join(package.manifest.year.to_string());
        let draft = files::draft_folder(&folder, Keeping::Store)?;
        package.copy_to(draft.path(), Keeping::Store)?;
        config
            .files
            .contents()
            .try_for_each(|(path, bytes)| files::write(&draft.path().join(CONFIG).join(path), bytes, Keeping::Store))?;
        files::sync(&draft.path().join(CONFIG))?;
        files::sync(draft.path())?;
        fs::rename(draft.path(), &folder).with_context(|| format!("{} is sealed already", package.manifest.year))?;
        files::write(
            &folder.with_extension(HASH),
            files::sha256(files::open(&folder.join(MANIFEST))?)?.as_bytes(),
            Keeping::Store,
        )?;
        Ok(files::sync(store.path())?)
    }

    pub fn ledger(&self) -> Result<Ledger> {
        self.0.ledger()
    }

    pub fn config(&self) -> Result<Config> {
        let folder = self.0.folder.join(CONFIG);
        let config = Config::load(&folder)?;
        ensure!(
            config.digest == self.0.manifest.provenance.configuration,
            "the configuration in {} was changed after sealing",
            folder.display()
        );
        Ok(config)
    }

    /// The statements, from the sealed ledger and configuration.
    pub fn closing(&self) -> Result<Closing> {
        Ok(super::close::statements(&self.ledger()?, &self.config()?))
    }

    /// What today's configuration has changed of the ones that sealed years used, each change named once.
    pub fn changes(store: &Folder, config: &Config, years: &[Year]) -> Result<Vec<String>> {
        let mut changes = BTreeMap::new();
        for &year in years.iter().rev() {
            let Some(seal) =
                Self::find(store, year)?.filter(|seal| seal.0.manifest.provenance.configuration != config.digest)
            else {
                continue;
            };
            changes
                .extend(crate::config::changes(&seal.config()?, config, year).into_iter().map(|change| (change, year)));
        }
        Ok(changes.into_iter().map(|(change, year)| format!("since {year} was sealed, {change}")).collect())
    }
}
