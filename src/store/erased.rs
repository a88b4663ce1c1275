//! What the store remembers of erasures, so that nothing comes back: digests, from which no id can be read.
//!
//! Each erasure has a folder in `erased/`. In the log, an erased event leaves a marker, so that no position moves.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::digest::Digest;
use super::event::{self, Encoded};
use super::folder::{ERASED, Folder};
use crate::system::absence::entries;
use crate::system::files::{self, Keeping};
use crate::system::ownership::unreadable;

/// One digest after the other.
const DIGESTS: &str = "digests";
const PAPERS: &str = "papers.json";

#[derive(Default)]
pub struct Erased {
    /// Sorted.
    digests: Vec<Digest>,
    /// Those that were deleted or written again, as paths inside the store.
    papers: Vec<String>,
}

/// The folders of the store's erasures, oldest first.
pub fn erasure_folders(store: &Folder) -> Result<Vec<PathBuf>> {
    let mut folders: Vec<_> = entries(&store.path().join(ERASED))?.iter().map(fs::DirEntry::path).collect();
    folders.sort();
    Ok(folders)
}

pub fn copy_erasures(from: &Folder, to: &Folder) -> Result<()> {
    for name in from.papers_in(ERASED)? {
        files::copy(files::open(&from.path().join(&name))?, &to.path().join(&name), Keeping::Store)?;
    }
    Ok(())
}

impl Erased {
    pub fn new(mut digests: Vec<Digest>, papers: Vec<String>) -> Self {
        digests.sort_unstable();
        Self { digests, papers }
    }

    /// All that these erasures took.
    pub(super) fn load(folders: &[PathBuf]) -> Result<Self> {
        let mut digests = Vec::new();
        let mut papers = Vec::new();
        for folder in folders {
            digests.extend(read_digests(&folder.join(DIGESTS))?);
            papers.extend(files::read_json::<Vec<String>>(&folder.join(PAPERS))?);
        }
        Ok(Self::new(digests, papers))
    }

    /// As a further erasure of the store. Returns its folder.
    pub fn save(&self, store: &Folder) -> Result<PathBuf> {
        let now = chrono::Utc::now().format("%Y%m%dT%H%M%S%.3fZ");
        let folder = store.path().join(ERASED).join(now.to_string());
        let bytes: Vec<u8> = self.digests.iter().flat_map(|digest| digest.0).collect();
        files::write(&folder.join(DIGESTS), &bytes, Keeping::Store)?;
        files::write_json(&folder.join(PAPERS), &self.papers, Keeping::Store)?;
        Ok(folder)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.digests.is_empty()
    }

    pub(super) fn has(&self, digest: Digest) -> bool {
        self.digests.binary_search(&digest).is_ok()
    }

    pub(super) fn has_paper(&self, name: &str) -> bool {
        self.papers.iter().any(|paper| paper == name)
    }

    pub(super) fn mask<'e>(&self, events: &'e [Encoded]) -> Result<Masked<'e>> {
        let mut masked = Masked { events: Cow::Borrowed(events), of_others: Vec::new() };
        if self.is_empty() {
            return Ok(masked);
        }
        for (place, event) in events.iter().enumerate() {
            let names = event::names(event.bytes())?;
            let id = Digest::of_id(names.id);
            if !self.has(id) {
                continue;
            }
            masked.events.to_mut()[place] = Encoded::marker(id);
            if !self.has(Digest::of_event(names.person, names.id)) {
                masked.of_others.push(place);
            }
        }
        Ok(masked)
    }
}

pub struct Masked<'e> {
    /// With a marker in the place of each one that has an erased event's id.
    pub events: Cow<'e, [Encoded]>,
    /// The places of those among them that are another person's.
    pub of_others: Vec<usize>,
}

fn read_digests(path: &Path) -> Result<Vec<Digest>> {
    let bytes = fs::read(path).map_err(|error| unreadable(path, error))?;
    let (digests, rest) = bytes.as_chunks();
    ensure!(rest.is_empty(), "{} is cut short; restore a backup", path.display());
    Ok(digests.iter().copied().map(Digest).collect())
}
