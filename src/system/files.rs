//! Files and folders that appear whole or not at all.

use std::fs::{self, DirBuilder, File, OpenOptions, Permissions};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::{Builder, TempDir, TempPath};

use super::absence::entries;
use super::ownership::{hand_over, unreadable, unwritable};

/// How the name of something unfinished starts.
pub const DRAFT: &str = ".bestand-draft-";
/// Every volume has it, and only root can look into it.
const LOST_AND_FOUND: &str = "lost+found";

#[derive(Clone, Copy, PartialEq)]
pub enum Keeping {
    /// A result for the user: readable as the umask has it, and left to the system to write out.
    Output,
    /// Readable by its owner alone, and synced to disk.
    Private,
    /// Part of a store: private, and the store's owner's even if root makes it.
    Store,
}

impl Keeping {
    fn folder_mode(self) -> u32 {
        if self == Self::Output { 0o777 } else { 0o700 }
    }

    fn file_mode(self) -> u32 {
        if self == Self::Output { 0o666 } else { 0o600 }
    }

    fn give_to_owner(self, path: &Path) -> io::Result<()> {
        if self == Self::Store { hand_over(path) } else { Ok(()) }
    }

    fn sync(self, path: &Path) -> io::Result<()> {
        if self == Self::Output { Ok(()) } else { sync(path) }
    }
}

pub fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// In lower case; empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn create_folder(path: &Path, keeping: Keeping) -> Result<()> {
    create_folders(path, keeping).map_err(|error| unwritable(path, error))
}

fn create_folders(path: &Path, keeping: Keeping) -> io::Result<()> {
    let missing: Vec<_> = path.ancestors().take_while(|folder| is_missing_folder(folder)).collect();
    DirBuilder::new().recursive(true).mode(keeping.folder_mode()).create(path)?;
    for folder in missing.into_iter().rev() {
        keeping.give_to_owner(folder)?;
        keeping.sync(parent(folder))?;
    }
    Ok(())
}

/// Any other error comes up again when the folder is made.
fn is_missing_folder(path: &Path) -> bool {
    !path.as_os_str().is_empty() && fs::metadata(path).is_err_and(|error| error.kind() == ErrorKind::NotFound)
}

pub fn sync(path: &Path) -> io::Result<()> {
    File::open(path)?.sync_all()
}

/// A hidden folder beside `path`, which is removed unless it is renamed.
pub fn draft_folder(path: &Path, keeping: Keeping) -> Result<TempDir> {
    create_folder(parent(path), keeping)?;
    let permissions = Permissions::from_mode(keeping.folder_mode());
    let draft = Builder::new().prefix(DRAFT).permissions(permissions).tempdir_in(parent(path));
    let given = draft.and_then(|draft| keeping.give_to_owner(draft.path()).map(|()| draft));
    given.map_err(|error| unwritable(path, error))
}

/// Opens a file of a store that is changed in place, and creates it if need be.
pub fn open_in_store(path: &Path, options: &mut OpenOptions) -> Result<File> {
    let opened = options.create(true).mode(Keeping::Store.file_mode()).open(path);
    let given = opened.and_then(|file| hand_over(path).map(|()| file));
    given.map_err(|error| unwritable(path, error))
}

/// A file that takes its name only when it is finished.
pub struct NewFile {
    pub file: BufWriter<File>,
    /// Absent for a pipe, a device or a link. They get a copy at the end, so that a slow reader holds up no work.
    draft: Option<TempPath>,
    path: PathBuf,
    keeping: Keeping,
}

impl NewFile {
    pub fn create(path: &Path, keeping: Keeping) -> Result<Self> {
        create_folder(parent(path), keeping)?;
        Self::open(path, keeping).map_err(|error| unwritable(path, error))
    }

    fn open(path: &Path, keeping: Keeping) -> io::Result<Self> {
        if path.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        // A path that cannot be examined is most often new; any other cause comes up again when it is written.
        let is_special = fs::symlink_metadata(path).is_ok_and(|metadata| !metadata.is_file());
        if is_special {
            return Ok(Self::new(tempfile::tempfile()?, None, path, keeping));
        }
        let permissions = Permissions::from_mode(keeping.file_mode());
        let temporary = Builder::new().prefix(DRAFT).permissions(permissions).tempfile_in(parent(path))?;
        keeping.give_to_owner(temporary.path())?;
        let (file, draft) = temporary.into_parts();
        Ok(Self::new(file, Some(draft), path, keeping))
    }

    fn new(file: File, draft: Option<TempPath>, path: &Path, keeping: Keeping) -> Self {
        Self { file: BufWriter::with_capacity(1 << 16, file), draft, path: path.to_owned(), keeping }
    }

    /// Whether it becomes a plain file under its own name.
    pub fn is_plain(&self) -> bool {
        self.draft.is_some()
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(|error| unwritable(&self.path, error))
    }

    pub fn finish(mut self) -> Result<()> {
        self.put_in_place().map_err(|error| unwritable(&self.path, error))
    }

    fn put_in_place(&mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some(draft) = self.draft.take() else { return self.copy_in_place() };
        self.keeping.sync(&draft)?;
        draft.persist(&self.path)?;
        self.keeping.sync(parent(&self.path))
    }

    fn copy_in_place(&mut self) -> io::Result<()> {
        let mode = self.keeping.file_mode();
        let mut target = OpenOptions::new().write(true).create(true).truncate(true).mode(mode).open(&self.path)?;
        self.file.rewind()?;
        io::copy(self.file.get_mut(), &mut target)?;
        if target.metadata()?.is_file() { self.keeping.sync(&self.path) } else { Ok(()) }
    }
}

pub fn write(path: &Path, bytes: &[u8], keeping: Keeping) -> Result<()> {
    let mut file = NewFile::create(path, keeping)?;
    file.write(bytes)?;
    file.finish()
}

/// As [`json`] gives it, without holding it in memory.
pub fn write_json(path: &Path, value: &impl serde::Serialize, keeping: Keeping) -> Result<()> {
    let mut file = NewFile::create(path, keeping)?;
    serde_json::to_writer_pretty(&mut file.file, value).map_err(|error| unwritable(path, error.into()))?;
    file.write(b"\n")?;
    file.finish()
}

pub fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|error| unreadable(path, error))
}

pub fn copy(mut from: impl io::Read, to: &Path, keeping: Keeping) -> Result<()> {
    let mut file = NewFile::create(to, keeping)?;
    io::copy(&mut from, &mut file.file).map_err(|error| unwritable(to, error))?;
    file.finish()
}

pub fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    serde_json::from_reader(io::BufReader::new(open(path)?))
        .with_context(|| format!("{} is not what bestand wrote", path.display()))
}

pub fn json(value: &impl serde::Serialize) -> Result<Vec<u8>> {
    let mut bytes = serde_json::to_vec_pretty(value)?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// The files below a folder, as sorted paths inside it; unfinished ones are left out.
pub fn below(folder: &Path) -> Result<Vec<String>> {
    let mut found = Vec::new();
    for entry in entries(folder)? {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with(DRAFT) || name == LOST_AND_FOUND {
            continue;
        }
        if entry.file_type()?.is_dir() {
            for inner in below(&entry.path())? {
                found.push(format!("{name}/{inner}"));
            }
        } else {
            found.push(name);
        }
    }
    found.sort();
    Ok(found)
}
