//! The files of a finished closing, and the manifest that vouches for them.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::base::calendar::Year;
use crate::base::language::Language;
use crate::closing::{Closing, Ledger};
use crate::report::csv::Dialect;
use crate::system::files::{self, Keeping};
use crate::system::hashing::hash_of;
use crate::valuation::Provenance;

pub const COVERS: &str = "covers.csv";
/// Only a part has it, so that the merge can show the whole of last year.
pub const LAST_LEDGER: &str = "ledger_last_year.json";
pub const LEDGER: &str = "ledger.json";
pub const MANIFEST: &str = "manifest.json";
pub const STATEMENTS: &str = "closing.json";
const FORMAT: u32 = 1;

/// The number of a state of the calculation. It rises with each correction that can move a sealed figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct RuleSet(u32);

impl RuleSet {
    /// Its manifests do not name it.
    const FIRST: Self = Self(1);
    pub const CURRENT: Self = Self(2);

    fn first() -> Self {
        Self::FIRST
    }

    fn is_first(&self) -> bool {
        *self == Self::FIRST
    }

    pub fn is_earlier(self) -> bool {
        self < Self::CURRENT
    }
}

impl fmt::Display for RuleSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// What is read of a manifest first, since a newer release may have changed the rest.
#[derive(Deserialize)]
struct Versions {
    package_format: u32,
    #[serde(default = "RuleSet::first")]
    rules: RuleSet,
}

/// How a package's files are written. A seal remembers it, so that they come out the same again.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Presentation {
    pub csv: Dialect,
    /// Of the page and the workbook.
    #[serde(default, skip_serializing_if = "Language::is_english")]
    pub language: Language,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    pub package_format: u32,
    #[serde(default = "RuleSet::first", skip_serializing_if = "RuleSet::is_first")]
    pub rules: RuleSet,
    pub year: Year,
    pub program_version: String,
    #[serde(flatten)]
    pub provenance: Provenance,
    /// See [`Valuation::stream_sequence`](crate::valuation::Valuation::stream_sequence).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stream_sequence: Option<u64>,
    #[serde(flatten)]
    pub presentation: Presentation,
    /// SHA-256 of each file.
    pub files: BTreeMap<String, String>,
}

/// A finished package in some folder.
pub struct Package {
    pub folder: PathBuf,
    pub manifest: Manifest,
}

impl Package {
    /// Makes a package of the files in a folder, by writing their manifest.
    pub fn create(
        folder: &Path,
        closing: &Closing,
        presentation: Presentation,
        stream_sequence: Option<u64>,
    ) -> Result<Self> {
        let mut hashes = BTreeMap::new();
        for name in files::below(folder)? {
            let hash = hash_of(&folder.join(&name))?;
            hashes.insert(name, hash);
        }
        let manifest = Manifest {
            package_format: FORMAT,
            rules: RuleSet::CURRENT,
            year: closing.year,
            program_version: env!("CARGO_PKG_VERSION").to_owned(),
            provenance: closing.provenance.clone(),
            stream_sequence,
            presentation,
            files: hashes,
        };
        files::write_json(&folder.join(MANIFEST), &manifest, Keeping::Output)?;
        Ok(Self { folder: folder.to_owned(), manifest })
    }

    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        let Versions { package_format, rules } = files::read_json(&path)?;
        ensure!(package_format <= FORMAT, "{} was written by a newer release of bestand", folder.display());
        ensure!(
            rules <= RuleSet::CURRENT,
            "{} was written by a newer release of bestand: it follows the rules {rules}, and this release knows \
             those up to {}",
            folder.display(),
            RuleSet::CURRENT
        );
        Ok(Self { folder: folder.to_owned(), manifest: files::read_json(&path)? })
    }

    /// The path of one of its files, if that is as it was written.
    pub fn intact(&self, name: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        let hash = hash_of(&path)?;
        ensure!(self.manifest.files.get(name) == Some(&hash), "{} was changed after it was written", path.display());
        Ok(path)
    }

    pub fn ledger(&self) -> Result<Ledger> {
        files::read_json(&self.intact(LEDGER)?)
    }

    pub fn last_ledger(&self) -> Result<Option<Ledger>> {
        let has_one = self.manifest.files.contains_key(LAST_LEDGER);
        has_one.then(|| files::read_json(&self.intact(LAST_LEDGER)?)).transpose()
    }

    /// `closing.json` as it was written. Drawing it from the ledger again would apply today's rules.
    pub fn statements<T: DeserializeOwned>(&self) -> Result<T> {
        files::read_json(&self.intact(STATEMENTS)?)
    }

    pub fn copy_to(&self, folder: &Path, keeping: Keeping) -> Result<()> {
        for name in self.manifest.files.keys() {
            let file = files::open(&self.intact(name)?)?;
            files::copy(file, &folder.join(name), keeping)?;
        }
        let manifest = files::open(&self.folder.join(MANIFEST))?;
        files::copy(manifest, &folder.join(MANIFEST), keeping)
    }
}
