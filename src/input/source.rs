//! A file that can be read more than once, since encoding and notation are told from the whole of it.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Fault;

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
        let open = || -> io::Result<(Content, u64)> {
            if name == "-" {
                return spool(io::stdin().lock());
            }
            let file = File::open(path)?;
            let metadata = file.metadata()?;
            if metadata.is_file() { Ok((Content::File(path.to_owned()), metadata.len())) } else { spool(file) }
        };
        let (content, size) = open().map_err(|error| Fault::new(&name, format!("cannot be read: {error}")))?;
        Ok(Self { name, content, size, read: Arc::default() })
    }

    pub fn memory(name: &str, bytes: Arc<[u8]>) -> Self {
        Self { name: name.to_owned(), size: bytes.len() as u64, content: Content::Memory(bytes), read: Arc::default() }
    }

    pub fn size(&self) -> u64 {
        self.size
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
        self.open()?.take(4096).read_to_end(&mut head).map_err(|error| self.unreadable(error))?;
        Ok(head)
    }
}

fn spool(mut from: impl Read) -> io::Result<(Content, u64)> {
    let mut copy = tempfile::NamedTempFile::new()?;
    let size = io::copy(&mut from, &mut copy)?;
    Ok((Content::Spooled(copy.into_temp_path()), size))
}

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
