//! The store's folder: its format marker, its lock, and the plain files beside sled.

use std::fs::{self, File, OpenOptions, Permissions, TryLockError};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::damage::damaged;
use super::head::Head;
use crate::system::files::{self, Keeping};

/// Format 2 has more fields of events than format 1, and is the same otherwise.
const FORMAT: u32 = 2;
const FORMAT_FILE: &str = "FORMAT";
const MARKER: &str = "bestand store format ";
const SLED: &str = "sled";
const WITNESS: &str = "acknowledged";
const SEALED: &str = "sealed";
const RUNS: &str = "runs";
/// The folders of plain files: sealed years and nightly runs.
pub const PAPERS: [&str; 2] = [SEALED, RUNS];

/// What a command does if the store does not exist.
#[derive(Clone, Copy, PartialEq)]
pub enum Absent {
    Create,
    Refuse,
}

#[derive(Clone)]
pub struct Folder(PathBuf);

impl Folder {
    pub fn exists(path: &Path) -> bool {
        path.join(FORMAT_FILE).exists() || path.join(SLED).exists()
    }

    /// The folder at `path`, whatever it holds.
    pub(super) fn unchecked(path: &Path) -> Self {
        Self(path.to_owned())
    }

    /// Checks the format without opening sled.
    pub fn prepare(path: &Path, absent: Absent) -> Result<Self> {
        let folder = Self::unchecked(path);
        if !Self::exists(path) {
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

    /// Whether the file `FORMAT` can be read and names a format. A newer format is an error.
    pub(super) fn has_marker(&self) -> Result<bool> {
        Ok(self.format()?.is_some())
    }

    fn format(&self) -> Result<Option<u32>> {
        let shown = self.path().display();
        let text = match fs::read_to_string(self.path().join(FORMAT_FILE)) {
            Ok(text) => text,
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                bail!("the store {shown} is readable by its owner alone; run the command as that user")
            }
            Err(_) => return Ok(None),
        };
        let Some(Ok(format)) = text.trim().strip_prefix(MARKER).map(str::parse::<u32>) else { return Ok(None) };
        if format > FORMAT {
            bail!(
                "the store {shown} has format {format}, and this bestand reads up to format {FORMAT}; use a newer release"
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
        files::create_folder(path, Keeping::Store)?;
        // A folder that holds other things keeps its rights, and so does one whose rights cannot be changed, such as a
        // mounted volume. All that the store puts into it is private anyway.
        if fs::read_dir(path)?.next().is_none() {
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

    /// The files of sealed years and runs, as paths inside the store.
    pub(super) fn papers(&self) -> Result<Vec<String>> {
        let mut papers = Vec::new();
        for folder in PAPERS {
            for name in files::below(&self.path().join(folder))? {
                papers.push(format!("{folder}/{name}"));
            }
        }
        Ok(papers)
    }

    pub(super) fn sled(&self) -> PathBuf {
        self.path().join(SLED)
    }

    pub(super) fn witness_file(&self) -> PathBuf {
        self.path().join(WITNESS)
    }

    pub(super) fn try_lock(&self) -> Result<Option<File>> {
        let file = private_file(&self.path().join("lock"))?;
        match file.try_lock() {
            Ok(()) => Ok(Some(file)),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error).context("the store cannot be locked"),
        }
    }

    /// Removes what a restore or rebuild left when it was cut off. The caller has the lock.
    pub(super) fn remove_drafts(&self) {
        // A draft that stays only takes room, and the next start tries again.
        let Ok(entries) = fs::read_dir(self.path()) else { return };
        for entry in entries.flatten() {
            if entry.file_name().to_string_lossy().starts_with(files::DRAFT) {
                let _ = fs::remove_dir_all(entry.path());
            }
        }
    }

    /// The commits, the log position and the partitions that are known to have been on disk.
    ///
    /// The file is not synced, so after a crash it may be missing or empty. Then nothing is known.
    pub(super) fn witnessed(&self) -> Option<Head> {
        let text = fs::read_to_string(self.witness_file()).ok()?;
        let mut numbers = text.split_whitespace().map(str::parse);
        let mut next = || numbers.next()?.ok();
        let commits = next()?;
        let position = next()?;
        let foreign = next()?;
        Some(Head { commits, position, foreign, ..Head::default() })
    }

    /// Notes a commit outside sled, which answers some damage by silently going back to an earlier state.
    pub(super) fn witness(&self, head: &Head) -> Result<()> {
        let line = format!("{:20} {:20} {:20}\n", head.commits, head.position, head.foreign);
        Ok(private_file(&self.witness_file())?.write_all_at(line.as_bytes(), 0)?)
    }

    /// The witness as it is on disk; empty before the first commit.
    pub(super) fn witness_bytes(&self) -> io::Result<Vec<u8>> {
        match fs::read(self.witness_file()) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
            read => read,
        }
    }

    pub(super) fn check_witness(&self, head: &Head) -> Result<()> {
        match self.witnessed() {
            Some(Head { commits, position, .. }) if commits > head.commits => {
                Err(damaged(format_args!("it has gone back to {} events, but {position} were stored", head.position)))
            }
            _ => Ok(()),
        }
    }
}

fn private_file(path: &Path) -> Result<File> {
    OpenOptions::new()
        .create(true)
        .truncate(false)
        .write(true)
        .mode(0o600)
        .open(path)
        .with_context(|| format!("{} cannot be opened", path.display()))
}
