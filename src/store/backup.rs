//! A backup is a zip archive of JSON Lines and plain files. Nothing in it depends on sled or bincode.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Component, Path};

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::{Deserialize, Serialize};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::codec::{self, Commit, Cursor, Encoded, Refusal};
use super::db::Kind;
use super::folder::PAPERS;
use super::{Absent, Outcome, Replaced, Replacement, Store, Writer, list};
use crate::base::partition::Partitions;
use crate::input::{Draft, Hints, Notation};
use crate::system::files::{self, Hashed, Keeping, NewFile};
use crate::system::parallel::Progress;

const FORMAT: u32 = 1;
const MANIFEST: &str = "manifest.json";
const EVENTS: &str = "events.jsonl";
const COMMITS: &str = "commits.jsonl";
const REFUSED: &str = "refused.jsonl";
const BATCH: usize = 8192;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub backup_format: u32,
    pub log_position: u64,
    pub partitions: Partitions,
    pub cursor: Option<Cursor>,
    /// SHA-256 of every other file.
    pub files: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
struct RefusedLine {
    source: String,
    reason: String,
    content_hex: String,
}

fn line(out: &mut dyn Write, value: &impl Serialize) -> Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    Ok(out.write_all(b"\n")?)
}

impl Store {
    /// Writes the store as it is at one log position, while more events may arrive.
    pub fn backup(&self, path: &Path, progress: Progress<'_>) -> Result<Manifest> {
        // Listed first, so that none of them speaks of a later log position than the backup's.
        let papers = self.folder.papers()?;
        let (snapshot, mut file, mut hashes) =
            (self.snapshot()?, NewFile::create(path, Keeping::Store)?, BTreeMap::new());
        let mut archive = ZipWriter::new(&mut file.file);
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(2))
            .large_file(true)
            .unix_permissions(0o600);
        let mut add = |name: &str, fill: &mut dyn FnMut(&mut dyn Write) -> Result<()>| {
            archive.start_file(name, options)?;
            let mut out = BufWriter::with_capacity(1 << 16, Hashed::new(&mut archive));
            fill(&mut out)?;
            hashes.insert(name.to_owned(), out.into_inner().map_err(|error| error.into_error())?.digest());
            anyhow::Ok(())
        };
        let (head, mut done) = (&snapshot.head, 0);
        add(EVENTS, &mut |out| {
            list::each(&self.db, Kind::Log, 0..head.position, |event| {
                done += 1;
                if done % BATCH == 0 {
                    progress(done, head.position as usize);
                }
                line(out, &codec::record(event)?)
            })
        })?;
        add(COMMITS, &mut |out| {
            list::each(&self.db, Kind::Commits, 0..head.commits, |commit| line(out, &codec::decode::<Commit>(commit)?))
        })?;
        add(REFUSED, &mut |out| {
            let kept =
                |Refusal { source, reason, content }| RefusedLine { source, reason, content_hex: hex::encode(content) };
            snapshot.refusals(usize::MAX).try_for_each(|refusal| line(out, &kept(refusal?)))
        })?;
        for name in papers {
            add(&name, &mut |out| {
                Ok(std::io::copy(&mut files::open(&self.folder.path().join(&name))?, out).map(drop)?)
            })?;
        }
        let manifest = Manifest {
            backup_format: FORMAT,
            log_position: head.position,
            partitions: snapshot.partitions(),
            cursor: head.cursor.clone(),
            files: hashes,
        };
        archive.start_file(MANIFEST, options)?;
        archive.write_all(&files::json(&manifest)?)?;
        archive.finish()?;
        file.finish().map(|()| manifest)
    }
}

fn checked_manifest(archive: &mut ZipArchive<impl Read + Seek>) -> Result<Manifest> {
    let manifest: serde_json::Value = serde_json::from_reader(archive.by_name(MANIFEST)?.take(64 << 20))?;
    if let Some(newer) = manifest["backup_format"].as_u64().filter(|format| *format > u64::from(FORMAT)) {
        bail!("it has format {newer}, and this bestand reads up to format {FORMAT}");
    }
    let manifest: Manifest = serde_json::from_value(manifest)?;
    for name in manifest
        .files
        .keys()
        .map(String::as_str)
        .chain([EVENTS, COMMITS, REFUSED].into_iter().filter(|name| !manifest.files.contains_key(*name)))
    {
        ensure!(
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_))),
            "{name:?} lies outside the store"
        );
        let found =
            files::sha256(archive.by_name(name).with_context(|| name.to_owned())?).with_context(|| name.to_owned())?;
        ensure!(manifest.files.get(name) == Some(&found), "the checksum of {name} is wrong");
    }
    Ok(manifest)
}

/// Replaces the store at `path` by the backup, once all of that has been checked and read. Returns the log position.
pub fn restore(backup: &Path, path: &Path, run_events: usize, progress: Progress<'_>) -> Result<(u64, Replaced)> {
    let unusable = || format!("the backup {} cannot be used, and the store is unchanged", backup.display());
    let mut archive = ZipArchive::new(BufReader::new(files::open(backup)?)).with_context(unusable)?;
    let manifest = checked_manifest(&mut archive).with_context(unusable)?;
    let replacement = Replacement::begin(path)?;
    let store = Store::open(replacement.path(), Absent::Create)?;
    refill(&store, &mut archive, &manifest, run_events, progress).with_context(unusable)?;
    store.close(true)?;
    Ok((manifest.log_position, replacement.finish()?))
}

fn refill(
    store: &std::sync::Arc<Store>,
    archive: &mut ZipArchive<impl Read + Seek>,
    manifest: &Manifest,
    run_events: usize,
    progress: Progress<'_>,
) -> Result<()> {
    let (mut writer, hints) = (Writer::new(store, run_events), Hints::default());
    let (mut transaction, notation, mut done) = (writer.begin()?, Notation::new(&hints).for_json(), 0);
    transaction.restore(manifest.partitions, manifest.cursor.clone());
    let mut lines = BufReader::new(archive.by_name(EVENTS)?).split(b'\n').zip(1_u64..).peekable();
    while lines.peek().is_some() {
        let read = |(line, number): (std::io::Result<Vec<u8>>, _)| {
            let record = Draft::from_json(&line?, &notation, |_| {})
                .finish(|_, _| {})
                .map_err(|problems| anyhow!("{EVENTS}, line {number}, {}", problems[0]))?;
            Ok(Encoded::from(&record))
        };
        let batch = lines.by_ref().take(BATCH).map(read).collect::<Result<Vec<_>>>()?;
        done += transaction.offer(&batch)?.iter().filter(|outcome| **outcome == Outcome::Stored).count();
        progress(done, manifest.log_position as usize);
    }
    drop(lines);
    ensure!(done as u64 == manifest.log_position, "it gives {done} events in place of {}", manifest.log_position);
    for line in BufReader::new(archive.by_name(COMMITS)?).lines() {
        transaction.note(serde_json::from_str(&line?)?)?;
    }
    for line in BufReader::new(archive.by_name(REFUSED)?).lines() {
        let RefusedLine { source, reason, content_hex } = serde_json::from_str(&line?)?;
        transaction.refuse(&Refusal { source, reason, content: hex::decode(content_hex)? })?;
    }
    transaction.commit()?;
    for name in manifest.files.keys().filter(|name| PAPERS.iter().any(|folder| Path::new(name).starts_with(folder))) {
        files::copy(archive.by_name(name)?, &store.folder.path().join(name), Keeping::Store)?;
    }
    Ok(())
}
