//! A file that can be read more than once, since encoding and notation are told from the whole of it.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Fault;
use crate::base::limits;

const HEAD_BYTES: u64 = 4096;

pub trait Bytes: Read + Seek {}
impl<T: Read + Seek> Bytes for T {}

enum Content {
    File(PathBuf),
    /// A copy of a pipe.
    Spooled(tempfile::TempPath),
    Memory(Arc<[u8]>),
}

pub struct Source {
    /// What messages call it.
    pub name: String,
    content: Content,
    size: u64,
    read: Arc<AtomicU64>,
}

impl Source {
    /// `-` is standard input.
    pub fn file(path: &Path) -> Result<Self, Fault> {
        let name = path.display().to_string();
        Self::of_path(&name, path).map_err(|error| Fault::new(&name, format!("cannot be read: {error}")))
    }

    fn of_path(name: &str, path: &Path) -> io::Result<Self> {
        if name == "-" {
            return Self::spooled(name, io::stdin().lock());
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Self::spooled(name, file);
        }
        Ok(Self::new(name, Content::File(path.to_owned()), metadata.len()))
    }

    fn spooled(name: &str, mut pipe: impl Read) -> io::Result<Self> {
        let mut copy = tempfile::NamedTempFile::new()?;
        let size = io::copy(&mut pipe, &mut copy)?;
        Ok(Self::new(name, Content::Spooled(copy.into_temp_path()), size))
    }

    pub fn memory(name: &str, bytes: Arc<[u8]>) -> Self {
        let size = bytes.len() as u64;
        Self::new(name, Content::Memory(bytes), size)
    }

    fn new(name: &str, content: Content, size: u64) -> Self {
        Self { name: name.to_owned(), content, size, read: Arc::default() }
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// For a file that is held in memory as a whole.
    pub(super) fn require_config_size(&self) -> Result<(), Fault> {
        if self.size > limits::CONFIG_BYTES {
            return Err(self.fault(format!("is larger than the limit of {} MiB", limits::CONFIG_BYTES >> 20)));
        }
        Ok(())
    }

    /// How far the latest pass has come.
    pub fn bytes_read(&self) -> u64 {
        self.read.load(Ordering::Relaxed)
    }

    pub(super) fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::new(&self.name, cause)
    }

    pub(super) fn unreadable(&self, error: impl std::fmt::Display) -> Fault {
        self.fault(format!("cannot be read: {error}"))
    }

    pub(super) fn open(&self) -> Result<Box<dyn Bytes>, Fault> {
        let open = |path: &Path| File::open(path).map_err(|error| self.unreadable(error));
        let bytes: Box<dyn Bytes> = match &self.content {
            Content::File(path) => Box::new(open(path)?),
            Content::Spooled(path) => Box::new(open(path)?),
            Content::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
        };
        Ok(Box::new(Counted { bytes, position: 0, read: Arc::clone(&self.read) }))
    }

    /// The first bytes, from which the kind of file is told.
    pub(super) fn head(&self) -> Result<Vec<u8>, Fault> {
        let mut head = Vec::new();
        self.open()?.take(HEAD_BYTES).read_to_end(&mut head).map_err(|error| self.unreadable(error))?;
        Ok(head)
    }
}

/// Tells its source how far it has been read.
struct Counted {
    bytes: Box<dyn Bytes>,
    position: u64,
    read: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.position += count as u64;
        self.read.store(self.position, Ordering::Relaxed);
        Ok(count)
    }
}

impl Seek for Counted {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.position = self.bytes.seek(to)?;
        Ok(self.position)
    }
}
