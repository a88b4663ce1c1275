//! The store's folder: its format marker, its lock, and the plain files beside sled.

use std::fs::{self, File, OpenOptions, Permissions, TryLockError};
use std::os::unix::fs::{FileExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::codec::Head;
use super::{Absent, damaged};
use crate::base::partition::Partitions;
use crate::system::files::{self, Keeping};

pub const FORMAT: u32 = 1;
const MARKER: &str = "bestand store format ";
const WITNESS: &str = "acknowledged";
/// The folders of plain files: sealed years and nightly runs.
pub const PAPERS: [&str; 2] = ["sealed", "runs"];

#[derive(Clone)]
pub struct Folder(PathBuf);

impl Folder {
    pub fn exists(path: &Path) -> bool {
        ["FORMAT", "sled"].iter().any(|name| path.join(name).exists())
    }

    /// Checks the format without opening sled.
    pub fn prepare(path: &Path, absent: Absent) -> Result<Self> {
        let folder = Self(path.to_owned());
        if !Self::exists(path) {
            if absent == Absent::Refuse {
                bail!(
                    "there is no store at {}; name it with --store, or fill one with `bestand import` or `bestand serve`",
                    path.display()
                );
            }
            folder.create()?;
        }
        folder.format()?.map(|_| folder).ok_or_else(|| damaged("its file FORMAT is missing or unreadable"))
    }

    fn format(&self) -> Result<Option<u32>> {
        let text = match fs::read(self.0.join("FORMAT")) {
            Err(error) if error.kind() == std::io::ErrorKind::PermissionDenied => {
                bail!("the store {} is readable by its owner alone; run the command as that user", self.0.display())
            }
            text => String::from_utf8(text.unwrap_or_default()).unwrap_or_default(),
        };
        match text.trim().strip_prefix(MARKER).and_then(|number| number.parse().ok()) {
            Some(newer) if newer > FORMAT => {
                bail!(
                    "the store {} has format {newer}, and this bestand reads up to format {FORMAT}; use a newer release",
                    self.0.display()
                )
            }
            format => Ok(format),
        }
    }

    fn create(&self) -> Result<()> {
        files::create_folder(files::parent(&self.0), Keeping::Output)?;
        files::create_folder(&self.0, Keeping::Store)?;
        // A folder that holds other things keeps its rights; all that the store puts into it is private anyway.
        if fs::read_dir(&self.0)?.next().is_none() {
            let _ = fs::set_permissions(&self.0, Permissions::from_mode(0o700));
        }
        files::write(&self.0.join("FORMAT"), format!("{MARKER}{FORMAT}\n").as_bytes(), Keeping::Store)
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn sealed(&self) -> PathBuf {
        self.0.join(PAPERS[0])
    }

    pub fn runs(&self) -> PathBuf {
        self.0.join(PAPERS[1])
    }

    /// The files of sealed years and runs, as paths inside the store.
    pub(super) fn papers(&self) -> Result<Vec<String>> {
        let mut papers = Vec::new();
        for folder in PAPERS {
            papers.extend(files::below(&self.0.join(folder))?.into_iter().map(|name| format!("{folder}/{name}")));
        }
        Ok(papers)
    }

    pub(super) fn sled(&self) -> PathBuf {
        self.0.join("sled")
    }

    fn private_file(&self, name: &str) -> Result<File> {
        let path = self.0.join(name);
        OpenOptions::new()
            .create(true)
            .truncate(false)
            .write(true)
            .mode(0o600)
            .open(&path)
            .with_context(|| format!("{} cannot be opened", path.display()))
    }

    pub(super) fn try_lock(&self) -> Result<Option<File>> {
        let file = self.private_file("lock")?;
        match file.try_lock() {
            Ok(()) => Ok(Some(file)),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error).context("the store cannot be locked"),
        }
    }

    /// Removes what a restore or rebuild left when it was cut off. The caller has the lock.
    pub(super) fn remove_drafts(&self) {
        let drafts = fs::read_dir(&self.0)
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| entry.file_name().to_string_lossy().starts_with(files::DRAFT));
        drafts.for_each(|draft| drop(fs::remove_dir_all(draft.path())));
    }

    /// The commits, the log position and the partitions that are known to have been on disk.
    fn witnessed(&self) -> Option<Head> {
        let text = fs::read_to_string(self.0.join(WITNESS)).ok()?;
        let mut numbers = text.split_whitespace().map(str::parse);
        let mut next = || numbers.next()?.ok();
        Some(Head { commits: next()?, position: next()?, foreign: next()?, ..Head::default() })
    }

    /// Notes a commit outside sled, which answers some damage by silently going back to an earlier state.
    pub(super) fn witness(&self, head: &Head) -> Result<()> {
        Ok(self
            .private_file(WITNESS)?
            .write_all_at(format!("{:20} {:20} {:20}\n", head.commits, head.position, head.foreign).as_bytes(), 0)?)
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

/// A store that is built inside another one's folder, and takes its place only when it is complete.
pub struct Replacement {
    folder: Folder,
    draft: tempfile::TempDir,
    _lock: File,
}

/// What a [`Replacement`] has replaced.
pub struct Replaced {
    pub previous_position: Option<u64>,
    pub previous_files: Option<PathBuf>,
    /// Files of sealed years and runs that the new store has with other content.
    pub displaced: Vec<String>,
}

impl Replacement {
    pub fn begin(path: &Path) -> Result<Self> {
        let folder = Folder(path.to_owned());
        if folder.format()?.is_none() {
            folder.create()?;
        }
        let lock = folder
            .try_lock()?
            .with_context(|| format!("the store {} is in use; stop `bestand serve` first", path.display()))?;
        Ok(Self { draft: files::draft_folder(&folder.sled(), Keeping::Store)?, folder, _lock: lock })
    }

    pub fn previous_partitions(&self) -> Option<Partitions> {
        self.folder.witnessed().map(|head| head.partitions())
    }

    /// Where to build the new store.
    pub fn path(&self) -> &Path {
        self.draft.path()
    }

    /// The old store's sealed years and runs stay. Where the new one has another file of the same name, the old one
    /// goes aside with the old sled.
    pub fn finish(self) -> Result<Replaced> {
        let (old, new) = (&self.folder, Folder(self.draft.path().to_owned()));
        let (aside, mut displaced) =
            (old.0.join(format!("replaced-{}", chrono::Utc::now().format("%Y%m%dT%H%M%S%.3fZ"))), Vec::new());
        let move_to = |from: &Path, to: &Path| {
            files::create_folder(files::parent(to), Keeping::Store)?;
            anyhow::Ok(fs::rename(from, to)?)
        };
        let hash = |path: &Path| anyhow::Ok(files::sha256(files::open(path)?)?);
        for name in new.papers()? {
            let (source, target) = (new.0.join(&name), old.0.join(&name));
            if target.exists() && hash(&target).ok() != Some(hash(&source)?) {
                move_to(&target, &aside.join(&name))?;
                displaced.push(name);
            }
            move_to(&source, &target)?;
        }
        let previous_position = old.witnessed().map(|head| head.position);
        if old.sled().exists() {
            move_to(&old.sled(), &aside.join("sled"))?;
        }
        fs::rename(new.sled(), old.sled())?;
        files::write(&old.0.join(WITNESS), &fs::read(new.0.join(WITNESS)).unwrap_or_default(), Keeping::Store)?;
        Ok(Replaced { previous_position, previous_files: aside.exists().then_some(aside), displaced })
    }
}
