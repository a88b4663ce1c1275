//! An xlsx workbook as a zip archive, checked before any of it is parsed.

use std::io::{self, BufReader, Read};

use memchr::memmem;
use zip::ZipArchive;

use crate::base::limits;
use crate::input::source::Bytes;
use crate::input::{Fault, Source};

type Archive = ZipArchive<BufReader<Box<dyn Bytes>>>;

/// What the archive's bytes show, so that no sheet is parsed again for what it cannot have.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// At least the number of merged ranges.
    pub merge_tags: usize,
    pub may_have_formulas: bool,
    pub asks_recalculation: bool,
}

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
        let is_sheet = part.name_raw().starts_with(b"xl/worksheets/");
        let is_main = part.name_raw().ends_with(b"workbook.xml");
        let limit = if is_sheet { left } else { left.min(limits::WORKBOOK_PART_BYTES) };
        let mut size = part.size();
        if size <= limit {
            let mut watch = TagWatch { traits: &mut traits, is_main, since_tag: 0, recent: Vec::new() };
            size = io::copy(&mut part.take(limit + 1), &mut watch).map_err(|error| broken(source, error))?;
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
    traits: &'t mut Traits,
    is_main: bool,
    since_tag: usize,
    /// The latest bytes, after those before them in which a word may have begun.
    recent: Vec<u8>,
}

impl TagWatch<'_> {
    fn note_traits(&mut self, bytes: &[u8]) {
        const RECALCULATION: [&str; 4] =
            ["fullCalcOnLoad=\"1", "fullCalcOnLoad='1", "fullCalcOnLoad=\"t", "fullCalcOnLoad='t"];
        const FORMULA: [&str; 2] = ["</f>", ":f>"];
        self.recent.drain(..self.recent.len().saturating_sub(RECALCULATION[0].len()));
        self.recent.extend_from_slice(bytes);
        let has = |word: &&str| memmem::find(&self.recent, word.as_bytes()).is_some();
        self.traits.asks_recalculation |= self.is_main && RECALCULATION.iter().any(has);
        self.traits.may_have_formulas |= FORMULA.iter().any(has);
        self.traits.merge_tags += memmem::find_iter(&self.recent, b"mergeCell").count();
    }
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
        self.note_traits(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
