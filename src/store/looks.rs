//! The access record: which token looked at which person. It has a file of JSON Lines for each month.

use std::collections::BTreeSet;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Mutex;

use anyhow::Result;
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::erased::Erased;
use super::folder::{ACCESS, Folder};
use crate::base::names::PersonId;
use crate::system::absence::read_if_present;
use crate::system::files::{self, Keeping, NewFile};
use crate::system::locks::lock;
use crate::system::ownership::unwritable;

/// Only the service writes the record, and its requests take turns.
static WRITING: Mutex<()> = Mutex::new(());

/// Ordered by its time.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Look {
    pub time: DateTime<Utc>,
    /// The token's.
    pub name: String,
    /// As `openapi.json` has it, or the console's path; so without an id.
    pub route: String,
    pub persons: Vec<PersonId>,
    /// It got a file with a row for every person, or a message that may be anybody's.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub everybody: bool,
}

impl Look {
    pub fn record(&self, store: &Folder) -> Result<()> {
        let path = store.path().join(ACCESS).join(self.time.format("%Y-%m.jsonl").to_string());
        let line = self.line()?;
        let _turn = lock(&WRITING);
        files::create_folder(files::parent(&path), Keeping::Store)?;
        let file = files::open_in_store(&path, OpenOptions::new().read(true).append(true))?;
        append(file, &line).map_err(|error| unwritable(&path, error))
    }

    fn line(&self) -> Result<Vec<u8>> {
        let mut line = serde_json::to_vec(self)?;
        line.push(b'\n');
        Ok(line)
    }

    /// Visits the looks, oldest first. Returns the number of lines that a crash or a full disk has cut short.
    pub fn each(store: &Folder, mut visit: impl FnMut(Self)) -> Result<u64> {
        let mut broken = 0;
        for name in store.papers_in(ACCESS)? {
            for look in read(files::open(&store.path().join(name))?) {
                match look? {
                    Some(look) => visit(look),
                    None => broken += 1,
                }
            }
        }
        Ok(broken)
    }

    /// Gives `new` the record of `old`, without the erased persons.
    pub fn copy_all(old: &Folder, new: &Folder, erased: &Erased) -> Result<()> {
        for name in old.papers_in(ACCESS)? {
            let month = files::open(&old.path().join(&name))?;
            write(without(erased, month), &new.path().join(&name))?;
        }
        Ok(())
    }
}

/// A line that was cut short is ended first, so that it does not spoil this one.
fn append(mut file: File, line: &[u8]) -> io::Result<()> {
    if let Some(end) = file.metadata()?.len().checked_sub(1) {
        let mut last = [0];
        file.read_exact_at(&mut last, end)?;
        if last != *b"\n" {
            file.write_all(b"\n")?;
        }
    }
    file.write_all(line)
}

/// Nothing for a line that was cut short.
fn read(month: impl Read) -> impl Iterator<Item = io::Result<Option<Look>>> {
    BufReader::new(month).split(b'\n').map(|line| Ok(serde_json::from_slice(&line?).ok()))
}

/// A look stays, even if nobody is left in it. A broken line goes, since it may name anybody.
fn without(erased: &Erased, month: impl Read) -> impl Iterator<Item = io::Result<Look>> {
    read(month).filter_map(Result::transpose).map(|look| {
        let mut look = look?;
        look.persons.retain(|person| !erased.has(Digest::of_person(person.as_str())));
        Ok(look)
    })
}

fn write(looks: impl Iterator<Item = io::Result<Look>>, to: &Path) -> Result<()> {
    let mut file = NewFile::create(to, Keeping::Store)?;
    for look in looks {
        file.write(&look?.line()?)?;
    }
    file.finish()
}

/// Writes a month with the looks of a backup and those of the store's own file, each once.
pub fn restore(backup: impl Read, erased_since: &Erased, own: &Path, to: &Path) -> Result<()> {
    let own = read_if_present(own)?.unwrap_or_default();
    let own_looks = read(&own[..]).filter_map(Result::transpose);
    let looks: BTreeSet<_> = without(erased_since, backup).chain(own_looks).collect::<io::Result<_>>()?;
    write(looks.into_iter().map(Ok), to)
}
