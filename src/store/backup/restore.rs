//! Checks a backup, and builds a store from it.

use std::io::{BufRead, BufReader, Read};
use std::path::{Component, Path};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use zip::ZipArchive;

use super::encryption::{Identities, Plain};
use super::format::{COMMITS, EVENTS, ErasedLine, FORMAT, MANIFEST, Manifest, REFUSED, RefusedLine};
use crate::input::{Draft, Hints, Notation};
use crate::store::backend::Settling;
use crate::store::digest::Digest;
use crate::store::erased::{Erased, erasure_folders};
use crate::store::event::Encoded;
use crate::store::folder::{ACCESS, Absent, PAPERS};
use crate::store::handle::Store;
use crate::store::key::Kind;
use crate::store::replacement::{Replaced, Replacement};
use crate::store::snapshot::Snapshot;
use crate::store::writer::{Transaction, Writer};
use crate::store::{event, list, looks};
use crate::system::files::{self, Keeping};
use crate::system::hashing::sha256;
use crate::system::parallel::Progress;

const BATCH_EVENTS: usize = 8192;
const MANIFEST_BYTES: u64 = 64 << 20;

pub struct Restored {
    pub log_position: u64,
    pub replaced: Replaced,
    /// Events of persons erased since the backup, which the store did not have then and has now.
    pub events_of_erased: usize,
}

/// Replaces the store at `path` by the backup, once all of that has been checked and read.
///
/// Whom the store has erased since the backup stays erased.
pub fn restore(
    backup: &Path,
    identities: &Identities,
    path: &Path,
    run_events: usize,
    progress: Progress<'_>,
) -> Result<Restored> {
    let unusable = || format!("the backup {} cannot be used, and the store is unchanged", backup.display());
    let mut backup = identities.open(files::open(backup)?).and_then(Backup::check).with_context(unusable)?;
    let replacement = Replacement::begin(path)?;
    let unfinished = "the new store cannot be built, and the old one is unchanged";
    let erased_since = backup.later_erasures(&replacement)?;
    backup.restore_papers(&replacement, &erased_since).context(unfinished)?;
    let store = Store::open(replacement.new.path(), Absent::Refuse).context(unfinished)?;
    backup.restore_log(&store, run_events, progress).context(unfinished)?;
    let events_of_erased = count_events_of(&erased_since, &*store.snapshot()?)?;
    store.close(Settling::Now)?;
    Ok(Restored { log_position: backup.manifest.log_position, replaced: replacement.finish()?, events_of_erased })
}

fn count_events_of(erased: &Erased, snapshot: &Snapshot) -> Result<usize> {
    let mut count = 0;
    if !erased.is_empty() {
        list::each(&snapshot.db, Kind::Log, 0..snapshot.position(), |bytes| {
            count += usize::from(erased.has(Digest::of_person(event::names(bytes)?.person)));
            Ok(())
        })?;
    }
    Ok(count)
}

type Archive = ZipArchive<Box<dyn Plain>>;

/// An archive whose files are those that its manifest names.
struct Backup {
    archive: Archive,
    manifest: Manifest,
}

impl Backup {
    fn check(file: Box<dyn Plain>) -> Result<Self> {
        let mut archive = ZipArchive::new(file)?;
        let manifest = read_manifest(&mut archive)?;
        let listed = manifest.files.keys().map(String::as_str);
        let needed_but_unlisted =
            [EVENTS, COMMITS, REFUSED].into_iter().filter(|name| !manifest.files.contains_key(*name));
        for name in listed.chain(needed_but_unlisted) {
            check_file(&mut archive, &manifest, name)?;
        }
        Ok(Self { archive, manifest })
    }

    fn restore_log(&mut self, store: &Arc<Store>, run_events: usize, progress: Progress<'_>) -> Result<()> {
        let mut writer = Writer::new(store, run_events);
        let mut transaction = writer.begin()?;
        transaction.restore(self.manifest.partitions, self.manifest.cursor.clone());
        self.restore_events(&mut transaction, progress)?;
        self.restore_commits(&mut transaction)?;
        self.restore_refusals(&mut transaction)?;
        let stored = transaction.commit()?;
        let expected = self.manifest.log_position;
        ensure!(stored == expected, "the backup gives {stored} events in place of {expected}");
        Ok(())
    }

    fn restore_events(&mut self, transaction: &mut Transaction<'_>, progress: Progress<'_>) -> Result<()> {
        let hints = Hints::default();
        let notation = Notation::new(&hints).for_json();
        let mut done = 0;
        let mut lines = BufReader::new(self.archive.by_name(EVENTS)?).split(b'\n').zip(1..).peekable();
        while lines.peek().is_some() {
            let mut batch = Vec::new();
            for (line, number) in lines.by_ref().take(BATCH_EVENTS) {
                batch.push(read_event(&line?, number, &notation)?);
            }
            done += transaction.offer(&batch)?.len();
            progress(done, self.manifest.log_position as usize);
        }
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

    fn restore_papers(&mut self, replacement: &Replacement, erased_since: &Erased) -> Result<()> {
        for name in self.manifest.files.keys() {
            let is_paper = PAPERS.iter().any(|papers| Path::new(name).starts_with(papers));
            if !is_paper || erased_since.has_paper(name) {
                continue;
            }
            let target = replacement.new.path().join(name);
            let file = self.archive.by_name(name)?;
            if Path::new(name).starts_with(ACCESS) {
                looks::restore(file, erased_since, &replacement.old.path().join(name), &target)?;
            } else {
                files::copy(file, &target, Keeping::Store)?;
            }
        }
        Ok(())
    }

    /// Those of the store that the backup does not have.
    fn later_erasures(&self, replacement: &Replacement) -> Result<Erased> {
        let store = replacement.old.path();
        let mut folders = erasure_folders(&replacement.old)?;
        folders.retain(|folder| !self.manifest.files.keys().any(|name| store.join(name).starts_with(folder)));
        Erased::load(&folders)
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
    let found = sha256(file).with_context(|| name.to_owned())?;
    ensure!(manifest.files.get(name) == Some(&found), "the checksum of {name} is wrong");
    Ok(())
}

fn read_event(line: &[u8], number: u64, notation: &Notation<'_>) -> Result<Encoded> {
    if line.starts_with(ErasedLine::START) {
        let unreadable = || format!("{EVENTS}, line {number} cannot be read");
        let ErasedLine { erased } = serde_json::from_slice(line).with_context(unreadable)?;
        return Ok(Encoded::marker(erased.parse().with_context(unreadable)?));
    }
    let draft = Draft::from_json(line, notation, |_| {});
    let record = draft.finish(|_, _| {}).map_err(|problems| anyhow!("{EVENTS}, line {number}, {}", problems[0]))?;
    Ok(Encoded::from(&record))
}
