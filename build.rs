//! Compiles the protobuf schema without `protoc`, fingerprints the source for the store's views, and prepares the
//! starter's settings.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=proto\ncargo::rerun-if-changed=src\ncargo::rerun-if-changed=config/bestand.toml");
    prost_build::compile_fds(protox::compile(["bestand/v1/event.proto"], ["proto"])?)?;

    let mut hasher = DefaultHasher::new();
    hash_tree(Path::new("src"), &mut hasher)?;
    println!("cargo::rustc-env=BESTAND_SOURCE_HASH={:016x}", hasher.finish());

    let settings = fs::read_to_string("config/bestand.toml")?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("bestand.toml"), without_values(&settings))?;
    Ok(())
}

/// Only comments and the titles of sections, so that no password enters the program.
fn without_values(settings: &str) -> String {
    let sets_nothing = |line: &&str| line.trim().is_empty() || line.starts_with(['#', '[']);
    settings.split_inclusive('\n').filter(sets_nothing).collect()
}

fn hash_tree(folder: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_tree(&path, hasher)?;
        } else {
            fs::read(&path)?.hash(hasher);
        }
    }
    Ok(())
}
