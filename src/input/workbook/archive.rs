//! An xlsx workbook as a zip archive, checked before any of it is parsed.

use std::io::{self, BufReader, Read};

use zip::ZipArchive;

use super::traits::{Part, TraitSearch, Traits};
use crate::base::limits;
use crate::input::source::Bytes;
use crate::input::{Fault, Source};

type Archive = ZipArchive<BufReader<Box<dyn Bytes>>>;

pub fn broken(source: &Source, error: impl std::fmt::Display) -> Fault {
    source.fault(format!("is not a readable xlsx workbook: {error}"))
}

/// Refuses another kind of archive, and a workbook that unpacks to more than the limits, whatever sizes it declares.
pub fn inspect(source: &Source) -> Result<Traits, Fault> {
    let mut archive = ZipArchive::new(BufReader::new(source.open()?)).map_err(|error| broken(source, error))?;
    if let Some(cause) = other_kind(&mut archive).map_err(|error| broken(source, error))? {
        return Err(source.fault(cause));
    }
    let too_large = |what: &str, limit: u64| {
        source.fault(format!("{what} to more than the limit of {} MiB; save it as CSV", limit >> 20))
    };
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::WORKBOOK_BYTES)) {
        return Err(too_large("unpacks", limits::WORKBOOK_BYTES));
    }
    let mut traits = Traits::default();
    let mut left = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| broken(source, error))?;
        let kind = Part::named(part.name_raw());
        let limit = if kind == Part::Sheet { left } else { left.min(limits::WORKBOOK_PART_BYTES) };
        let mut size = part.size();
        if size <= limit {
            let mut watch = TagWatch { search: TraitSearch::new(&mut traits, kind), since_tag: 0 };
            size = io::copy(&mut part.take(limit + 1), &mut watch).map_err(|error| broken(source, error))?;
            watch.search.finish();
        }
        if size > limit {
            return Err(too_large("has a part that unpacks", limit));
        }
        left -= size;
    }
    if traits.merge_tags > limits::WORKBOOK_MARKS {
        return Err(source.fault(format!("has more than the limit of {} merged ranges", limits::WORKBOOK_MARKS)));
    }
    Ok(traits)
}

/// What the archive is, if it is no xlsx workbook.
fn other_kind(archive: &mut Archive) -> zip::result::ZipResult<Option<&'static str>> {
    let mut names = Vec::new();
    for index in 0..archive.len() {
        names.push(archive.by_index_raw(index)?.name_raw().to_ascii_lowercase());
    }
    let has = |name: &str| names.iter().any(|other| other.ends_with(name.as_bytes()));
    Ok(if has("workbook.bin") {
        Some("is a binary workbook (xlsb); save it as xlsx or CSV")
    } else if has("word/document.xml") {
        Some("is a Word document")
    } else if has("workbook.xml") || has("_rels/.rels") {
        None
    } else if has("mimetype") && has("content.xml") {
        Some("is an OpenDocument file (ods); save it as xlsx or CSV")
    } else {
        Some("is a zip archive; unpack it first")
    })
}

/// Notes the traits, and fails on a stretch without a tag that no cell could need, before the XML parser would hold it
/// in memory.
struct TagWatch<'t> {
    search: TraitSearch<'t>,
    since_tag: usize,
}

impl io::Write for TagWatch<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.since_tag = match memchr::memrchr(b'<', bytes) {
            Some(place) => bytes.len() - place,
            None => self.since_tag + bytes.len(),
        };
        if self.since_tag > limits::CONFIG_BYTES as usize {
            let limit = limits::CONFIG_BYTES >> 20;
            return Err(io::Error::other(format!("it unpacks to a single value above the limit of {limit} MiB")));
        }
        self.search.note(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
