//! The synthetic configuration that is built into the program, for `init` and `demo`.

use std::fs;
use std::io;
use std::path::Path;

use include_dir::{Dir, include_dir};

use super::files::ConfigFile;

static STARTER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/config");

pub fn starter_files() -> impl Iterator<Item = ConfigFile<'static>> {
    let files = STARTER.files().chain(STARTER.dirs().flat_map(Dir::files));
    files.filter_map(|file| Some(ConfigFile { path: file.path().to_str()?, bytes: file.contents() }))
}

pub fn write_files<'a>(folder: &Path, files: impl Iterator<Item = ConfigFile<'a>>) -> io::Result<()> {
    for file in files {
        let path = folder.join(file.path);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, file.bytes)?;
    }
    Ok(())
}
