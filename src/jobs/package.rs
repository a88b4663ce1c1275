//! The files of a finished closing, and the manifest that vouches for them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::base::calendar::Year;
use crate::closing::{Closing, Ledger};
use crate::report::csv::Dialect;
use crate::system::files::{self, Keeping};
use crate::valuation::Provenance;

pub const COVERS: &str = "covers.csv";
pub const LEDGER: &str = "ledger.json";
pub const MANIFEST: &str = "manifest.json";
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

pub fn hash_of(path: &Path) -> Result<String> {
    Ok(files::sha256(files::open(path)?)?)
}

impl Package {
    /// Makes a package of the files in a folder, by writing their manifest.
    pub fn create(folder: &Path, closing: &Closing, csv: Dialect) -> Result<Self> {
        let mut hashes = BTreeMap::new();
        for name in files::below(folder)? {
            let hash = hash_of(&folder.join(&name))?;
            hashes.insert(name, hash);
        }
        let manifest = Manifest {
            package_format: FORMAT,
            year: closing.year,
            program_version: env!("CARGO_PKG_VERSION").to_owned(),
            provenance: closing.provenance.clone(),
            csv,
            files: hashes,
        };
        files::write(&folder.join(MANIFEST), &files::json(&manifest)?, Keeping::Output)?;
        Ok(Self { folder: folder.to_owned(), manifest })
    }

    pub fn open(folder: &Path) -> Result<Self> {
        let manifest: Manifest = files::read_json(&folder.join(MANIFEST))?;
        ensure!(manifest.package_format <= FORMAT, "{} was written by a newer release of bestand", folder.display());
        Ok(Self { folder: folder.to_owned(), manifest })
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

    pub fn copy_to(&self, folder: &Path, keeping: Keeping) -> Result<()> {
        for name in self.manifest.files.keys() {
            let file = files::open(&self.intact(name)?)?;
            files::copy(file, &folder.join(name), keeping)?;
        }
        let manifest = files::open(&self.folder.join(MANIFEST))?;
        files::copy(manifest, &folder.join(MANIFEST), keeping)
    }
}
