//! Files and folders that appear whole or not at all.

use std::fs::{self, DirBuilder, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use tempfile::{Builder, TempDir, TempPath};

/// How the name of something unfinished starts.
pub const DRAFT: &str = ".bestand-draft-";

#[derive(Clone, Copy, PartialEq)]
pub enum Keeping {
    /// A result for the user: readable as the umask has it, and left to the system to write out.
    Output,
    /// Part of the store: readable by its owner alone, and synced to disk.
    Store,
}

impl Keeping {
    fn folder_mode(self) -> u32 {
        match self {
            Self::Output => 0o777,
            Self::Store => 0o700,
        }
    }

    fn file_mode(self) -> u32 {
        match self {
            Self::Output => 0o666,
            Self::Store => 0o600,
        }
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
    DirBuilder::new()
        .recursive(true)
        .mode(keeping.folder_mode())
        .create(path)
        .with_context(|| format!("{} cannot be created", path.display()))
}

pub fn sync(path: &Path) -> io::Result<()> {
    File::open(path)?.sync_all()
}

/// A hidden folder beside `path`, which is removed unless it is renamed.
pub fn draft_folder(path: &Path, keeping: Keeping) -> Result<TempDir> {
    create_folder(parent(path), keeping)?;
    let permissions = Permissions::from_mode(keeping.folder_mode());
    Builder::new().prefix(DRAFT).permissions(permissions).tempdir_in(parent(path)).with_context(|| unwritable(path))
}

fn unwritable(path: &Path) -> String {
    format!("{} cannot be written", path.display())
}

/// A file that takes its name only when it is finished.
pub struct NewFile {
    pub file: BufWriter<File>,
    /// Absent for a pipe, a device or a link, which are written in place.
    draft: Option<TempPath>,
    path: PathBuf,
    keeping: Keeping,
}

impl NewFile {
    pub fn create(path: &Path, keeping: Keeping) -> Result<Self> {
        create_folder(parent(path), keeping)?;
        Self::open(path, keeping).with_context(|| unwritable(path))
    }

    fn open(path: &Path, keeping: Keeping) -> io::Result<Self> {
        // A path that cannot be examined is most often new; any other cause comes up again when it is written.
        let is_special = fs::symlink_metadata(path).is_ok_and(|metadata| !metadata.is_file());
        if is_special {
            return Ok(Self::new(File::create(path)?, None, path, keeping));
        }
        let permissions = Permissions::from_mode(keeping.file_mode());
        let temporary = Builder::new().prefix(DRAFT).permissions(permissions).tempfile_in(parent(path))?;
        let (file, draft) = temporary.into_parts();
        Ok(Self::new(file, Some(draft), path, keeping))
    }

    fn new(file: File, draft: Option<TempPath>, path: &Path, keeping: Keeping) -> Self {
        Self { file: BufWriter::with_capacity(1 << 16, file), draft, path: path.to_owned(), keeping }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).with_context(|| unwritable(&self.path))
    }

    pub fn finish(mut self) -> Result<()> {
        self.put_in_place().with_context(|| unwritable(&self.path))
    }

    fn put_in_place(&mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some(draft) = self.draft.take() else { return Ok(()) };
        if self.keeping == Keeping::Store {
            self.file.get_ref().sync_all()?;
        }
        draft.persist(&self.path)?;
        if self.keeping == Keeping::Store {
            sync(parent(&self.path))?;
        }
        Ok(())
    }
}

pub fn write(path: &Path, bytes: &[u8], keeping: Keeping) -> Result<()> {
    let mut file = NewFile::create(path, keeping)?;
    file.write(bytes)?;
    file.finish()
}

pub fn open(path: &Path) -> Result<File> {
    File::open(path).with_context(|| format!("{} cannot be read", path.display()))
}

pub fn copy(mut from: impl io::Read, to: &Path, keeping: Keeping) -> Result<()> {
    let mut file = NewFile::create(to, keeping)?;
    io::copy(&mut from, &mut file.file).with_context(|| unwritable(to))?;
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
///
/// A folder that cannot be listed has none: it may not exist yet, or be a volume's `lost+found`.
pub fn below(folder: &Path) -> Result<Vec<String>> {
    let Ok(entries) = fs::read_dir(folder) else { return Ok(Vec::new()) };
    let mut found = Vec::new();
    for entry in entries {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with(DRAFT) {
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

/// Hashes what passes through it.
pub struct Hashed<W> {
    inner: W,
    hasher: Sha256,
}

impl<W: Write> Hashed<W> {
    pub fn new(inner: W) -> Self {
        Self { inner, hasher: Sha256::new() }
    }

    pub fn digest(self) -> String {
        hex::encode(self.hasher.finalize())
    }
}

impl<W: Write> Write for Hashed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.inner.write(bytes)?;
        self.hasher.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

pub fn sha256(mut from: impl io::Read) -> io::Result<String> {
    let mut hashed = Hashed::new(io::sink());
    io::copy(&mut from, &mut hashed)?;
    Ok(hashed.digest())
}
