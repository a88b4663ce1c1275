//! A layer's blocks in a file of their own: each one compressed, then their index, then the index's extent.
//!
//! sled writes each byte about five times, and frees space late. That is too dear for what is replaced every day.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use bincode::{Decode, Encode};
use compact_str::CompactString;

use super::codec;
use crate::system::absence::if_present;
use crate::system::files::{Keeping, NewFile};
use crate::system::ownership::{unreadable, unwritable};

/// The index's extent is padded to this length.
const TRAILER_BYTES: usize = 32;

/// Where some compressed bytes are.
#[derive(Clone, Copy, Encode, Decode)]
struct Extent {
    start: u64,
    length: usize,
    checksum: u32,
}

#[derive(Default, Encode, Decode)]
struct Index {
    /// The first person of each block.
    fences: Vec<String>,
    extents: Vec<Extent>,
}

pub struct NewBlockFile {
    file: NewFile,
    length: u64,
    index: Index,
}

impl NewBlockFile {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { file: NewFile::create(path, Keeping::Store)?, length: 0, index: Index::default() })
    }

    pub fn push(&mut self, fence: CompactString, block: &[u8]) -> Result<()> {
        let extent = self.append(block)?;
        self.index.fences.push(fence.into_string());
        self.index.extents.push(extent);
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) -> Result<Extent> {
        let packed = lz4_flex::compress_prepend_size(bytes);
        let extent = Extent { start: self.length, length: packed.len(), checksum: crc32fast::hash(&packed) };
        self.file.write(&packed)?;
        self.length += packed.len() as u64;
        Ok(extent)
    }

    /// The file is on disk afterwards.
    pub fn finish(mut self) -> Result<()> {
        let mut trailer = codec::encode(self.append(&codec::encode(&self.index))?);
        trailer.resize(TRAILER_BYTES, 0);
        self.file.write(&trailer)?;
        self.file.finish()
    }
}

/// It stays readable when another command removes it.
pub struct BlockFile {
    path: PathBuf,
    file: File,
    length: u64,
    extents: Vec<Extent>,
}

pub struct Opened {
    pub fences: Vec<CompactString>,
    pub file: BlockFile,
}

impl BlockFile {
    /// Absent if there is no such file.
    pub fn open(path: &Path) -> Result<Option<Opened>> {
        let failed = |error| unreadable(path, error);
        let Some(file) = if_present(File::open(path)).map_err(failed)? else { return Ok(None) };
        let length = file.metadata().map_err(failed)?.len();
        let mut file = Self { path: path.to_owned(), file, length, extents: Vec::new() };
        let trailer = file.read(length.saturating_sub(TRAILER_BYTES as u64), TRAILER_BYTES)?;
        let extent = codec::decode(&trailer).map_err(|_| file.discard())?;
        let Index { fences, extents } = codec::decode(&file.unpacked(extent)?).map_err(|_| file.discard())?;
        file.extents = extents;
        Ok(Some(Opened { fences: fences.into_iter().map(Into::into).collect(), file }))
    }

    pub fn block(&self, number: usize) -> Result<Vec<u8>> {
        self.unpacked(self.extents[number])
    }

    fn unpacked(&self, extent: Extent) -> Result<Vec<u8>> {
        let packed = self.read(extent.start, extent.length)?;
        if crc32fast::hash(&packed) != extent.checksum {
            return Err(self.discard());
        }
        lz4_flex::decompress_size_prepended(&packed).map_err(|_| self.discard())
    }

    fn read(&self, start: u64, length: usize) -> Result<Vec<u8>> {
        if start.saturating_add(length as u64) > self.length {
            return Err(self.discard());
        }
        let mut bytes = vec![0; length];
        self.file.read_exact_at(&mut bytes, start).map_err(|error| unreadable(&self.path, error))?;
        Ok(bytes)
    }

    /// The file only saves time, and the next command makes it again.
    fn discard(&self) -> anyhow::Error {
        match if_present(fs::remove_file(&self.path)) {
            Ok(_) => anyhow!("{} was damaged, and has been removed. Nothing is lost; try again", self.path.display()),
            Err(error) => unwritable(&self.path, error).context("a damaged checkpoint or view must be deleted"),
        }
    }
}
