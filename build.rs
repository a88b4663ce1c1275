//! Compiles the protobuf schema without `protoc`, and fingerprints the source for the store's views.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=proto\ncargo::rerun-if-changed=src\ncargo::rerun-if-changed=config");
    prost_build::compile_fds(protox::compile(["bestand/v1/event.proto"], ["proto"])?)?;

    let mut hasher = DefaultHasher::new();
    hash_tree(Path::new("src"), &mut hasher)?;
    println!("cargo::rustc-env=BESTAND_SOURCE_HASH={:016x}", hasher.finish());
    Ok(())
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
