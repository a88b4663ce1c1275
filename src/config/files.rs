//! The files of a configuration, kept as they were read so that they can be hashed and sealed.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::base::limits;
use crate::input::{Fault, Source};

pub const SETTINGS: &str = "bestand.toml";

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

    /// The TOML files of a subfolder, sorted; editors' hidden and lock files are left out.
    pub fn list(&self, subfolder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.folder.join(subfolder)).into_iter().flatten().flatten();
        let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
        let wanted = |name: &String| name.to_lowercase().ends_with(".toml") && !name.starts_with(['.', '~']);
        let mut paths: Vec<_> = names.filter(wanted).map(|name| format!("{subfolder}/{name}")).collect();
        paths.sort();
        paths
    }

    pub fn read(&mut self, path: &str) -> Result<Source, Fault> {
        let name = self.shown(path);
        if !self.read.contains_key(path) {
            if !Path::new(path).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
                return Err(Fault::new(
                    &name,
                    "must lie inside the configuration folder, so that a sealed year can keep a copy",
                ));
            }
            let mut bytes = Vec::new();
            let read = File::open(self.folder.join(path))
                .and_then(|file| file.take(limits::CONFIG_BYTES + 1).read_to_end(&mut bytes));
            if read.map_err(|error| Fault::new(&name, format!("cannot be read: {error}")))? as u64
                > limits::CONFIG_BYTES
            {
                return Err(Fault::new(
                    &name,
                    format!("is larger than the limit of {} MiB", limits::CONFIG_BYTES >> 20),
                ));
            }
            self.read.insert(path.to_owned(), bytes.into());
        }
        Ok(Source::memory(&name, Arc::clone(&self.read[path])))
    }

    pub fn contents(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.read.iter().map(|(path, bytes)| (path.as_str(), &bytes[..]))
    }

    /// SHA-256 of the files that figures depend on: all but the service settings, which differ between instances.
    pub fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        for (path, bytes) in self.contents().filter(|(path, _)| *path != SETTINGS) {
            hasher.update(format!("{}  {path}\n", hex::encode(Sha256::digest(bytes))));
        }
        hex::encode(hasher.finalize())
    }
}
