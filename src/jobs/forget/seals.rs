//! Where sealed years name persons: in the per-cover file, and in the finding on legacy reserves.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::closing::Ledger;
use crate::jobs::draft::Draft;
use crate::jobs::package::{COVERS, MANIFEST, Package};
use crate::jobs::seal::{Seal, folder_of, note_hash};
use crate::jobs::statements::statements;
use crate::report::csv::unguarded;
use crate::store::Folder;
use crate::system::files::{self, Keeping};

/// Visits the person of each row of the per-cover file.
pub fn each_person(seal: &Seal, mut visit: impl FnMut(&str)) -> Result<()> {
    let path = seal.package.intact(COVERS)?;
    let mut rows = csv::ReaderBuilder::new()
        .delimiter(seal.manifest().presentation.csv.separator())
        .from_reader(files::open(&path)?);
    let mut row = csv::StringRecord::new();
    while rows.read_record(&mut row).with_context(|| format!("{} cannot be read", path.display()))? {
        visit(unguarded(row.get(0).unwrap_or_default()));
    }
    Ok(())
}

/// The sealed ledger without the names in its finding; absent unless they are an erased person's.
pub fn without_names(seal: &Seal, is_erased: impl Fn(&str) -> bool) -> Result<Option<Ledger>> {
    let mut ledger = seal.ledger()?;
    match &mut ledger.legacy.largest {
        Some(largest) if is_erased(largest.person.as_str()) => largest.erase_names(),
        _ => return Ok(None),
    }
    Ok(Some(ledger))
}

/// Draws the seal's files again from `ledger`, and puts those that differ into `store`. Returns their paths.
pub fn draw_again(seal: &Seal, previous: Option<&Seal>, ledger: &Ledger, store: &Folder) -> Result<Vec<PathBuf>> {
    let mut manifest = Package::open(&seal.package.folder)?.manifest;
    let config = seal.config()?;
    let mut draft = Draft::in_store(store)?;
    if let Some(previous) = previous {
        draft.follow(&previous.package, &config)?;
    }
    let drawn = draft.complete(&statements(ledger, &config), ledger, manifest.presentation)?;
    let folder = folder_of(store, manifest.year);
    let mut written = Vec::new();
    for (name, hash) in &drawn.manifest.files {
        let Some(sealed_hash) = manifest.files.get_mut(name).filter(|sealed_hash| *sealed_hash != hash) else {
            continue;
        };
        ensure!(
            !name.ends_with(".csv"),
            "the sealed year {} names a person, and this release cannot draw it again without changing {name}",
            manifest.year
        );
        sealed_hash.clone_from(hash);
        files::copy(files::open(&drawn.folder.join(name))?, &folder.join(name), Keeping::Store)?;
        written.push(folder.join(name));
    }
    files::write_json(&folder.join(MANIFEST), &manifest, Keeping::Store)?;
    written.extend([folder.join(MANIFEST), note_hash(&folder)?]);
    Ok(written)
}
