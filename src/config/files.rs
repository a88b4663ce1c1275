//! The files of a configuration, kept as they were read so that they can be hashed and sealed.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::base::limits;
use crate::input::{Fault, Source};
use crate::system::absence::if_present;

pub const SETTINGS: &str = "bestand.toml";

#[derive(Clone, Copy)]
pub struct ConfigFile<'a> {
    /// Inside the configuration's folder.
    pub path: &'a str,
    pub bytes: &'a [u8],
}

#[derive(Clone)]
pub struct Files {
    folder: PathBuf,
    /// By path inside the folder.
    read: BTreeMap<String, Arc<[u8]>>,
}

impl Files {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), read: BTreeMap::new() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The path as messages show it.
    pub fn shown(&self, path: &str) -> String {
        self.folder.join(path).display().to_string()
    }

    /// Only "not found" means that it is absent.
    pub fn has(&self, path: &str) -> Result<bool, Fault> {
        let metadata = if_present(fs::symlink_metadata(self.folder.join(path)));
        Ok(metadata.map_err(|error| self.unreadable(path, error))?.is_some())
    }

    /// The TOML files of a subfolder, sorted. A subfolder that does not exist has none.
    pub fn list(&self, subfolder: &str) -> Result<Vec<String>, Fault> {
        let entries = match fs::read_dir(self.folder.join(subfolder)) {
            Ok(entries) => entries,
            Err(error) if error.kind() == ErrorKind::NotADirectory || !self.has(subfolder)? => return Ok(Vec::new()),
            Err(error) => return Err(self.unreadable(subfolder, error)),
        };
        let mut paths = Vec::new();
        for entry in entries {
            let name = entry.map_err(|error| self.unreadable(subfolder, error))?.file_name();
            let name = name.to_string_lossy();
            let is_hidden_or_lock = name.starts_with(['.', '~']);
            if name.to_lowercase().ends_with(".toml") && !is_hidden_or_lock {
                paths.push(format!("{subfolder}/{name}"));
            }
        }
        paths.sort();
        Ok(paths)
    }

    pub fn read(&mut self, path: &str) -> Result<Source, Fault> {
        if !self.read.contains_key(path) {
            let bytes = self.load(path)?;
            self.read.insert(path.to_owned(), bytes.into());
        }
        Ok(Source::memory(&self.shown(path), Arc::clone(&self.read[path])))
    }

    fn load(&self, path: &str) -> Result<Vec<u8>, Fault> {
        let is_inside =
            Path::new(path).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        if !is_inside {
            let cause = "must lie inside the configuration folder, so that a sealed year can keep a copy";
            return Err(self.fault(path, cause));
        }
        let file = File::open(self.folder.join(path)).map_err(|error| self.unreadable(path, error))?;
        let mut bytes = Vec::new();
        file.take(limits::CONFIG_BYTES + 1).read_to_end(&mut bytes).map_err(|error| self.unreadable(path, error))?;
        if bytes.len() as u64 > limits::CONFIG_BYTES {
            return Err(self.fault(path, format!("is larger than the limit of {} MiB", limits::CONFIG_BYTES >> 20)));
        }
        Ok(bytes)
    }

    pub(super) fn fault(&self, path: &str, cause: impl std::fmt::Display) -> Fault {
        Fault::new(&self.shown(path), cause)
    }

    fn unreadable(&self, path: &str, error: io::Error) -> Fault {
        self.fault(path, format!("cannot be read: {error}"))
    }

    pub fn contents(&self) -> impl Iterator<Item = ConfigFile<'_>> {
        self.read.iter().map(|(path, bytes)| ConfigFile { path, bytes })
    }

    /// SHA-256 of the files that figures depend on: all but the service settings, which differ between instances.
    pub fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        for ConfigFile { path, bytes } in self.contents().filter(|file| file.path != SETTINGS) {
            let sum = hex::encode(Sha256::digest(bytes));
            hasher.update(format!("{sum}  {path}\n"));
        }
        hex::encode(hasher.finalize())
    }
}
