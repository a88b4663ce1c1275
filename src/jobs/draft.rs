//! Writing a package, and moving it to its destination once it is whole.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

use super::package::{COVERS, LAST_LEDGER, LEDGER, MANIFEST, Package, Presentation, STATEMENTS};
use super::statements::last_year_of;
use crate::base::partition::Partitions;
use crate::closing::{Closing, LastYear, Ledger};
use crate::config::Config;
use crate::report::pages;
use crate::store::Folder;
use crate::system::absence::if_present;
use crate::system::files::{self, Keeping, NewFile};

/// A package that is being written. Unless it is delivered, nothing of it stays.
pub struct Draft {
    folder: TempDir,
    destination: PathBuf,
    /// For the manifest.
    pub stream_sequence: Option<u64>,
    /// For the page and the workbook.
    pub last_year: Option<LastYear>,
}

impl Draft {
    pub fn new(destination: &Path) -> Result<Self> {
        ensure!(!destination.is_file(), "{} is a file, and the package needs a folder", destination.display());
        let beside = if destination.is_dir() { destination.join(MANIFEST) } else { destination.to_owned() };
        let folder = files::draft_folder(&beside, Keeping::Output)?;
        Ok(Self { folder, destination: destination.to_owned(), stream_sequence: None, last_year: None })
    }

    /// One that is only compared or copied from, and never delivered.
    pub fn in_store(store: &Folder) -> Result<Self> {
        Ok(Self { folder: store.scratch()?, destination: PathBuf::new(), stream_sequence: None, last_year: None })
    }

    /// Takes last year's figures from its sealed package. A part also brings the sums along, for the merge.
    pub fn follow(&mut self, sealed: &Package, config: &Config) -> Result<()> {
        self.last_year = Some(last_year_of(sealed, config)?);
        if sealed.manifest.provenance.partitions == Partitions::ALL {
            return Ok(());
        }
        self.write(LAST_LEDGER, &files::json(&sealed.ledger()?.without_names())?)
    }

    pub fn covers(&self) -> Result<NewFile> {
        NewFile::create(&self.folder.path().join(COVERS), Keeping::Output)
    }

    /// Writes all but the covers, unless a check has failed.
    pub fn complete(&self, closing: &Closing, ledger: &Ledger, presentation: Presentation) -> Result<Package> {
        let failures = closing.failures();
        ensure!(
            failures.is_empty(),
            "the closing of {} fails its own checks, so nothing was written:\n  {}",
            closing.year,
            failures.join("\n  ")
        );
        for table in pages::closing::files(closing) {
            self.write(&format!("{}.csv", table.name), &presentation.csv.table(&table))?;
        }
        let document = pages::closing::document(closing, self.last_year.as_ref());
        self.write("closing.xlsx", &document.workbook(presentation.language)?)?;
        self.write("closing.html", document.html(presentation.language).as_bytes())?;
        self.write(STATEMENTS, &files::json(closing)?)?;
        self.write(LEDGER, &files::json(ledger)?)?;
        Package::create(self.folder.path(), closing, presentation, self.stream_sequence)
    }

    fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        files::write(&self.folder.path().join(name), bytes, Keeping::Output)
    }

    pub fn fill_from(&self, package: &Package) -> Result<()> {
        package.copy_to(self.folder.path(), Keeping::Output)
    }

    pub fn deliver(self) -> Result<()> {
        move_package(self.folder.path(), &self.destination)
            .with_context(|| format!("the package cannot be put into {}", self.destination.display()))
    }
}

/// In a folder that exists, the manifest goes first and comes last, so a package with one is whole.
fn move_package(from: &Path, to: &Path) -> Result<()> {
    if !to.exists() {
        fs::rename(from, to)?;
        return Ok(());
    }
    let mut names = files::below(from)?;
    if let Some(name) = names.iter().find(|name| to.join(name).is_dir()) {
        bail!("{name} is a folder there");
    }
    names.sort_by_key(|name| name == MANIFEST);
    if_present(fs::remove_file(to.join(MANIFEST)))?;
    for name in &names {
        fs::rename(from.join(name), to.join(name))?;
    }
    Ok(())
}
