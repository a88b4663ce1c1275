//! Writes a backup.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result};
use serde::Serialize;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::encryption::{Recipient, encrypting};
use super::format::{COMMITS, EVENTS, ErasedLine, FORMAT, MANIFEST, Manifest, REFUSED, RefusedLine};
use crate::store::commit::Commit;
use crate::store::handle::Store;
use crate::store::key::Kind;
use crate::store::snapshot::Snapshot;
use crate::store::{event, list};
use crate::system::files::{self, Keeping, NewFile};
use crate::system::hashing::Hashed;
use crate::system::parallel::Progress;

const EVENTS_PER_PROGRESS: usize = 8192;

impl Store {
    /// Writes the store as it is at one log position, while more events may arrive.
    pub fn backup(&self, path: &Path, recipients: &[Recipient], progress: Progress<'_>) -> Result<Manifest> {
        let mut file = NewFile::create(path, Keeping::Private)?;
        let written = if recipients.is_empty() {
            self.write_archive(ZipWriter::new(&mut file.file), progress)
        } else {
            self.write_encrypted(&mut file.file, recipients, progress)
        };
        let manifest = written.with_context(|| format!("the backup {} was not written", path.display()))?;
        file.finish()?;
        Ok(manifest)
    }

    fn write_encrypted(&self, out: impl Write, recipients: &[Recipient], progress: Progress<'_>) -> Result<Manifest> {
        let mut encrypted = encrypting(out, recipients)?;
        let manifest = self.write_archive(ZipWriter::new_stream(&mut encrypted), progress)?;
        encrypted.finish()?;
        Ok(manifest)
    }

    fn write_archive(&self, zip: ZipWriter<impl Write + Seek>, progress: Progress<'_>) -> Result<Manifest> {
        // Listed first, so that none of them speaks of a later log position than the backup's.
        let papers = self.folder.papers()?;
        let snapshot = self.snapshot()?;
        let mut archive = Archive { zip, hashes: BTreeMap::new() };
        archive.add(EVENTS, |out| write_events(out, &snapshot, progress))?;
        archive.add(COMMITS, |out| write_commits(out, &snapshot))?;
        archive.add(REFUSED, |out| write_refusals(out, &snapshot))?;
        for name in papers {
            if let Some(paper) = self.folder.open_paper(&name)? {
                archive.add(&name, |out| write_paper(out, paper)).context(name)?;
            }
        }
        archive.finish(&snapshot)
    }
}

struct Archive<W: Write + Seek> {
    zip: ZipWriter<W>,
    /// Of the files so far, by their names.
    hashes: BTreeMap<String, String>,
}

impl<W: Write + Seek> Archive<W> {
    fn start_file(&mut self, name: &str) -> Result<()> {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(2))
            .large_file(true)
            .unix_permissions(0o600);
        Ok(self.zip.start_file(name, options)?)
    }

    fn add(&mut self, name: &str, fill: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        self.start_file(name)?;
        let mut out = BufWriter::with_capacity(1 << 16, Hashed::new(&mut self.zip));
        fill(&mut out)?;
        let hashed = out.into_inner().map_err(|error| error.into_error())?;
        self.hashes.insert(name.to_owned(), hashed.digest());
        Ok(())
    }

    fn finish(mut self, snapshot: &Snapshot) -> Result<Manifest> {
        self.start_file(MANIFEST)?;
        let manifest = Manifest {
            backup_format: FORMAT,
            log_position: snapshot.position(),
            partitions: snapshot.partitions(),
            cursor: snapshot.cursor().cloned(),
            files: self.hashes,
        };
        self.zip.write_all(&files::json(&manifest)?)?;
        self.zip.finish()?;
        Ok(manifest)
    }
}

fn write_line(out: &mut dyn Write, value: &impl Serialize) -> Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    Ok(out.write_all(b"\n")?)
}

fn write_events(out: &mut dyn Write, snapshot: &Snapshot, progress: Progress<'_>) -> Result<()> {
    let total = snapshot.position();
    let mut done = 0;
    list::each(&snapshot.db, Kind::Log, 0..total, |bytes| {
        done += 1;
        if done % EVENTS_PER_PROGRESS == 0 {
            progress(done, total as usize);
        }
        match event::names(bytes)?.erased()? {
            Some(digest) => write_line(out, &ErasedLine { erased: digest.to_string() }),
            None => write_line(out, &event::record(bytes)?),
        }
    })
}

fn write_commits(out: &mut dyn Write, snapshot: &Snapshot) -> Result<()> {
    Commit::each(&snapshot.db, snapshot.head.commits, |commit| write_line(out, &commit))
}

fn write_refusals(out: &mut dyn Write, snapshot: &Snapshot) -> Result<()> {
    for refusal in snapshot.refusals(usize::MAX) {
        write_line(out, &RefusedLine::of(refusal?))?;
    }
    Ok(())
}

fn write_paper(out: &mut dyn Write, mut paper: File) -> Result<()> {
    io::copy(&mut paper, out)?;
    Ok(())
}
