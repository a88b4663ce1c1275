//! Checks a backup, and builds a store from it.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Component, Path};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use zip::ZipArchive;

use super::format::{COMMITS, EVENTS, FORMAT, MANIFEST, Manifest, REFUSED, RefusedLine};
use crate::input::{Draft, Hints, Notation};
use crate::store::backend::Settling;
use crate::store::event::Encoded;
use crate::store::folder::{Absent, Folder, PAPERS};
use crate::store::handle::Store;
use crate::store::replacement::{Replaced, Replacement};
use crate::store::writer::{Outcome, Transaction, Writer};
use crate::system::files::{self, Keeping};
use crate::system::parallel::Progress;

const BATCH_EVENTS: usize = 8192;
const MANIFEST_BYTES: u64 = 64 << 20;

pub struct Restored {
    pub log_position: u64,
    pub replaced: Replaced,
}

/// Replaces the store at `path` by the backup, once all of that has been checked and read.
pub fn restore(backup: &Path, path: &Path, run_events: usize, progress: Progress<'_>) -> Result<Restored> {
    let unusable = || format!("the backup {} cannot be used, and the store is unchanged", backup.display());
    let mut backup = Backup::check(files::open(backup)?).with_context(unusable)?;
    let replacement = Replacement::begin(path)?;
    let store = Store::open(replacement.path(), Absent::Create)?;
    backup.fill(&store, run_events, progress).with_context(unusable)?;
    store.close(Settling::Now)?;
    Ok(Restored { log_position: backup.manifest.log_position, replaced: replacement.finish()? })
}

type Archive = ZipArchive<BufReader<File>>;

/// An archive whose files are those that its manifest names.
struct Backup {
    archive: Archive,
    manifest: Manifest,
}

impl Backup {
    fn check(file: File) -> Result<Self> {
        let mut archive = ZipArchive::new(BufReader::new(file))?;
        let manifest = read_manifest(&mut archive)?;
        let listed = manifest.files.keys().map(String::as_str);
        let needed_but_unlisted =
            [EVENTS, COMMITS, REFUSED].into_iter().filter(|name| !manifest.files.contains_key(*name));
        for name in listed.chain(needed_but_unlisted) {
            check_file(&mut archive, &manifest, name)?;
        }
        Ok(Self { archive, manifest })
    }

    fn fill(&mut self, store: &Arc<Store>, run_events: usize, progress: Progress<'_>) -> Result<()> {
        let mut writer = Writer::new(store, run_events);
        let mut transaction = writer.begin()?;
        transaction.restore(self.manifest.partitions, self.manifest.cursor.clone());
        self.restore_events(&mut transaction, progress)?;
        self.restore_commits(&mut transaction)?;
        self.restore_refusals(&mut transaction)?;
        transaction.commit()?;
        self.restore_papers(&store.folder)
    }

    fn restore_events(&mut self, transaction: &mut Transaction<'_>, progress: Progress<'_>) -> Result<()> {
        let hints = Hints::default();
        let notation = Notation::new(&hints).for_json();
        let expected = self.manifest.log_position;
        let mut stored = 0;
        let mut lines = BufReader::new(self.archive.by_name(EVENTS)?).split(b'\n').zip(1..).peekable();
        while lines.peek().is_some() {
            let mut batch = Vec::new();
            for (line, number) in lines.by_ref().take(BATCH_EVENTS) {
                batch.push(read_event(&line?, number, &notation)?);
            }
            let outcomes = transaction.offer(&batch)?;
            stored += outcomes.iter().filter(|outcome| **outcome == Outcome::Stored).count();
            progress(stored, expected as usize);
        }
        ensure!(stored as u64 == expected, "it gives {stored} events in place of {expected}");
        Ok(())
    }

    fn restore_commits(&mut self, transaction: &mut Transaction<'_>) -> Result<()> {
        for line in BufReader::new(self.archive.by_name(COMMITS)?).lines() {
            transaction.note(serde_json::from_str(&line?)?)?;
        }
        Ok(())
    }

    fn restore_refusals(&mut self, transaction: &mut Transaction<'_>) -> Result<()> {
        for line in BufReader::new(self.archive.by_name(REFUSED)?).lines() {
            let refused: RefusedLine = serde_json::from_str(&line?)?;
            transaction.refuse(&refused.into_refusal()?)?;
        }
        Ok(())
    }

    fn restore_papers(&mut self, folder: &Folder) -> Result<()> {
        for name in self.manifest.files.keys() {
            let is_paper = PAPERS.iter().any(|papers| Path::new(name).starts_with(papers));
            if is_paper {
                files::copy(self.archive.by_name(name)?, &folder.path().join(name), Keeping::Store)?;
            }
        }
        Ok(())
    }
}

/// The format comes first, since a newer manifest may have another shape.
fn read_manifest(archive: &mut Archive) -> Result<Manifest> {
    let json: serde_json::Value = serde_json::from_reader(archive.by_name(MANIFEST)?.take(MANIFEST_BYTES))?;
    if let Some(format) = json["backup_format"].as_u64()
        && format > u64::from(FORMAT)
    {
        bail!("it has format {format}, and this bestand reads up to format {FORMAT}");
    }
    Ok(serde_json::from_value(json)?)
}

fn check_file(archive: &mut Archive, manifest: &Manifest, name: &str) -> Result<()> {
    let is_inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    ensure!(is_inside, "{name:?} lies outside the store");
    let file = archive.by_name(name).with_context(|| name.to_owned())?;
    let found = files::sha256(file).with_context(|| name.to_owned())?;
    ensure!(manifest.files.get(name) == Some(&found), "the checksum of {name} is wrong");
    Ok(())
}

fn read_event(line: &[u8], number: u64, notation: &Notation<'_>) -> Result<Encoded> {
    let draft = Draft::from_json(line, notation, |_| {});
    let record = draft.finish(|_, _| {}).map_err(|problems| anyhow!("{EVENTS}, line {number}, {}", problems[0]))?;
    Ok(Encoded::from(&record))
}
