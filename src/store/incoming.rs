//! A finished new store that takes the old one's place.
//!
//! One rename decides it. Every step after that can be repeated, so whoever opens the store next completes them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::folder::{Folder, remove_starting_with};
use super::witness;
use crate::system::absence::{exists, if_present};
use crate::system::files::{self, Keeping};
use crate::system::hashing::hash_of;

const INCOMING: &str = "incoming";
const ORDERS: &str = "orders.json";
/// How the name of a folder with an old store starts.
pub const ASIDE: &str = "replaced-";

#[derive(Serialize, Deserialize)]
pub struct Orders {
    /// The name of the folder that gets what is replaced.
    pub aside: String,
    /// For an erasure: the papers to delete. All old stores then go too.
    pub erases: Option<Vec<String>>,
}

fn path(folder: &Folder) -> PathBuf {
    folder.path().join(INCOMING)
}

/// Decides that the store in `draft` replaces the folder's. The caller has the lock.
pub fn decide(folder: &Folder, draft: &Path, orders: &Orders) -> Result<()> {
    if orders.erases.is_some() {
        // One that cannot be deleted must stop the erasure, not the store afterwards.
        remove_starting_with(folder.path(), ASIDE)?;
    }
    files::write_json(&draft.join(ORDERS), orders, Keeping::Store)?;
    folder.raise_format()?;
    move_to(draft, &path(folder))
}

/// Completes or removes what commands left when they were cut off. The caller has the lock.
pub fn tidy(folder: &Folder) -> Result<()> {
    complete(folder)?;
    if let Err(error) = folder.remove_drafts() {
        tracing::warn!(error = format!("{error:#}"), "what a command has left unfinished stays");
    }
    Ok(())
}

/// Does nothing unless a replacement is decided. The caller has the lock.
pub fn complete(folder: &Folder) -> Result<()> {
    if !exists(&path(folder))? {
        return Ok(());
    }
    move_in(&Folder::unchecked(&path(folder)), folder)
        .context("the new store is not in its place yet; any command goes on with that once the cause is mended")
}

fn move_in(new: &Folder, old: &Folder) -> Result<()> {
    let orders: Orders = files::read_json(&new.path().join(ORDERS))?;
    let aside = old.path().join(&orders.aside);
    move_papers(new, old, &aside)?;
    if exists(&new.sled())? {
        if exists(&old.sled())? {
            move_to(&old.sled(), &aside.join("sled"))?;
        }
        move_to(&new.sled(), &old.sled())?;
    }
    if exists(&witness::path(new))? {
        move_to(&witness::path(new), &witness::path(old))?;
    }
    if let Some(papers) = &orders.erases {
        erase(old, papers)?;
    }
    // As a draft, it is no longer taken for a store that waits.
    let spent = old.scratch()?;
    move_to(new.path(), &spent.path().join(INCOMING))?;
    files::sync(old.path())?;
    Ok(spent.close()?)
}

/// The old store's papers stay. Where the new one has another file of the same name, the old one goes aside.
fn move_papers(new: &Folder, old: &Folder, aside: &Path) -> Result<()> {
    for name in new.papers()? {
        let source = new.path().join(&name);
        let target = old.path().join(&name);
        if exists(&target)? && !has_hash(&target, &hash_of(&source)?) {
            move_to(&target, &aside.join(&name))?;
        }
        move_to(&source, &target)?;
    }
    Ok(())
}

/// An old file that cannot be read counts as different, so that a damaged store can be replaced.
fn has_hash(path: &Path, expected: &str) -> bool {
    hash_of(path).is_ok_and(|found| found == expected)
}

fn erase(folder: &Folder, papers: &[String]) -> Result<()> {
    for name in papers {
        let path = folder.path().join(name);
        if if_present(fs::remove_file(&path))?.is_some() {
            files::sync(files::parent(&path))?;
        }
    }
    remove_starting_with(folder.path(), ASIDE)?;
    folder.remove_drafts()
}

fn move_to(from: &Path, to: &Path) -> Result<()> {
    files::create_folder(files::parent(to), Keeping::Store)?;
    let moved = fs::rename(from, to).and_then(|()| files::sync(files::parent(to)));
    moved.with_context(|| format!("{} cannot be moved to {}", from.display(), to.display()))
}
