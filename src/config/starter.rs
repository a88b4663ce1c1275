//! The synthetic configuration that is built into the program, for `init` and `demo`.

use std::fs;
use std::io;
use std::path::Path;

use include_dir::{Dir, include_dir};

static STARTER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/config");

/// Each file's path inside the configuration, and its content.
pub fn starter_files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    let files = STARTER.files().chain(STARTER.dirs().flat_map(Dir::files));
    files.filter_map(|file| Some((file.path().to_str()?, file.contents())))
}

pub fn write_files<'a>(folder: &Path, files: impl Iterator<Item = (&'a str, &'a [u8])>) -> io::Result<()> {
    for (path, content) in files {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, content)?;
    }
    Ok(())
}
