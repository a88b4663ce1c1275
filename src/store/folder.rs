//! The store's folder: its format marker, its lock, and the plain files beside sled.

use std::fs::{self, File, OpenOptions, Permissions, TryLockError};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

use super::damage::damaged;
use crate::system::absence::{entries, exists, read_if_present};
use crate::system::files::{self, Keeping};
use crate::system::ownership::FORMAT_FILE;

/// Format 2 adds to format 1: fields of events, erasures, and what the head and the commits say of the stream.
const FORMAT: u32 = 2;
const MARKER: &str = "bestand store format ";
const SLED: &str = "sled";
const SEALED: &str = "sealed";
const RUNS: &str = "runs";
pub const ERASED: &str = "erased";
pub const ACCESS: &str = "access";
/// The folders of plain files: sealed years, nightly runs, erasures and the access record.
pub const PAPERS: [&str; 4] = [SEALED, RUNS, ERASED, ACCESS];

/// What a command does if the store does not exist.
#[derive(Clone, Copy, PartialEq)]
pub enum Absent {
    Create,
    Refuse,
}

#[derive(Clone)]
pub struct Folder(PathBuf);

impl Folder {
    pub fn exists(path: &Path) -> Result<bool> {
        Ok(exists(&path.join(FORMAT_FILE))? || exists(&path.join(SLED))?)
    }

    /// The folder at `path`, whatever it holds.
    pub(super) fn unchecked(path: &Path) -> Self {
        Self(path.to_owned())
    }

    /// Checks the format without opening sled.
    pub fn prepare(path: &Path, absent: Absent) -> Result<Self> {
        let folder = Self::unchecked(path);
        if !Self::exists(path)? {
            if absent == Absent::Refuse {
                bail!(
                    "there is no store at {}; name it with --store, or fill one with `bestand import` or `bestand serve`",
                    path.display()
                );
            }
            folder.create()?;
        }
        if !folder.has_marker()? {
            return Err(damaged("its file FORMAT is missing or unreadable"));
        }
        Ok(folder)
    }

    /// Whether there is a file `FORMAT` that names a format. A newer format is an error.
    pub(super) fn has_marker(&self) -> Result<bool> {
        Ok(self.format()?.is_some())
    }

    fn format(&self) -> Result<Option<u32>> {
        let Some(bytes) = read_if_present(&self.path().join(FORMAT_FILE))? else { return Ok(None) };
        let text = String::from_utf8_lossy(&bytes);
        let Some(Ok(format)) = text.trim().strip_prefix(MARKER).map(str::parse::<u32>) else { return Ok(None) };
        if format > FORMAT {
            bail!(
                "the store {} has format {format}, and this bestand reads up to format {FORMAT}; use a newer release",
                self.path().display()
            );
        }
        Ok(Some(format))
    }

    /// Before anything is written that an earlier release would misread.
    pub fn raise_format(&self) -> Result<()> {
        if self.format()? == Some(FORMAT) { Ok(()) } else { self.write_marker() }
    }

    fn write_marker(&self) -> Result<()> {
        files::write(&self.path().join(FORMAT_FILE), format!("{MARKER}{FORMAT}\n").as_bytes(), Keeping::Store)
    }

    pub(super) fn create(&self) -> Result<()> {
        let path = self.path();
        files::create_folder(files::parent(path), Keeping::Output)?;
        files::create_folder(path, Keeping::Private)?;
        // A folder that holds other things keeps its rights, and so does one whose rights cannot be changed, such as a
        // mounted volume. All that the store puts into it is private anyway.
        if entries(path)?.is_empty() {
            let _ = fs::set_permissions(path, Permissions::from_mode(0o700));
        }
        self.write_marker()
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn sealed(&self) -> PathBuf {
        self.path().join(SEALED)
    }

    pub fn runs(&self) -> PathBuf {
        self.path().join(RUNS)
    }

    /// A private folder for one piece of work.
    pub fn scratch(&self) -> Result<TempDir> {
        files::draft_folder(&self.sled(), Keeping::Store)
    }

    /// The files in the folders of [`PAPERS`], as paths inside the store.
    pub(super) fn papers(&self) -> Result<Vec<String>> {
        let mut papers = Vec::new();
        for folder in PAPERS {
            papers.extend(self.papers_in(folder)?);
        }
        Ok(papers)
    }

    pub(super) fn papers_in(&self, folder: &str) -> Result<Vec<String>> {
        let names = files::below(&self.path().join(folder))?;
        Ok(names.iter().map(|name| format!("{folder}/{name}")).collect())
    }

    /// Absent for a run that the service has removed since it was listed, as it does with one that was kept back.
    pub(super) fn open_paper(&self, name: &str) -> Result<Option<File>> {
        let path = self.path().join(name);
        match files::open(&path) {
            Err(_) if Path::new(name).starts_with(RUNS) && !exists(&path)? => Ok(None),
            opened => opened.map(Some),
        }
    }

    pub(super) fn sled(&self) -> PathBuf {
        self.path().join(SLED)
    }

    /// The files of checkpoints and views. They lie within sled's folder, so that they go wherever its log goes.
    pub(super) fn derived(&self) -> PathBuf {
        self.sled().join("derived")
    }

    pub(super) fn try_lock(&self) -> Result<Option<File>> {
        let file = files::open_in_store(&self.path().join("lock"), OpenOptions::new().write(true))?;
        match file.try_lock() {
            Ok(()) => Ok(Some(file)),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error).context("the store cannot be locked"),
        }
    }

    /// Removes what commands left when they were cut off. The caller has the lock.
    pub(super) fn remove_drafts(&self) -> Result<()> {
        remove_starting_with(self.path(), files::DRAFT)?;
        for papers in PAPERS {
            remove_starting_with(&self.path().join(papers), files::DRAFT)?;
        }
        Ok(())
    }
}

/// Removes the folder's files and folders whose names start so.
pub fn remove_starting_with(folder: &Path, start: &str) -> Result<()> {
    for entry in entries(folder)? {
        if entry.file_name().to_string_lossy().starts_with(start) {
            remove(&entry).with_context(|| format!("{} cannot be removed", entry.path().display()))?;
        }
    }
    Ok(())
}

fn remove(entry: &fs::DirEntry) -> io::Result<()> {
    if entry.file_type()?.is_dir() { fs::remove_dir_all(entry.path()) } else { fs::remove_file(entry.path()) }
}
