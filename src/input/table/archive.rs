//! An xlsx workbook as a zip archive, checked before any of it is parsed.

use std::io::{self, BufReader, Read};

use crate::base::limits;
use crate::input::{Fault, Source};

pub fn is_workbook(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04")
}

pub fn broken(source: &Source, error: impl std::fmt::Display) -> Fault {
    source.fault(format!("is not a readable xlsx workbook: {error}"))
}

/// Refuses a workbook that unpacks to more than the limits, whatever sizes it declares.
pub fn check_size(source: &Source) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(BufReader::new(source.open()?)).map_err(|error| broken(source, error))?;
    let too_large = |what: &str, limit: u64| {
        source.fault(format!("{what} to more than the limit of {} MiB; save it as CSV", limit >> 20))
    };
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::WORKBOOK_BYTES)) {
        return Err(too_large("unpacks", limits::WORKBOOK_BYTES));
    }
    let mut left = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| broken(source, error))?;
        let is_sheet = part.name_raw().starts_with(b"xl/worksheets/");
        let limit = if is_sheet { left } else { left.min(limits::WORKBOOK_PART_BYTES) };
        let mut size = part.size();
        if size <= limit {
            let mut unpacked = part.take(limit + 1);
            size = io::copy(&mut unpacked, &mut TagWatch::default()).map_err(|error| broken(source, error))?;
        }
        if size > limit {
            return Err(too_large("has a part that unpacks", limit));
        }
        left -= size;
    }
    Ok(())
}

/// Fails on a stretch without a tag that no cell could need, before the XML parser would hold it in memory.
#[derive(Default)]
struct TagWatch {
    since_tag: usize,
}

impl io::Write for TagWatch {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.since_tag = match memchr::memrchr(b'<', bytes) {
            Some(place) => bytes.len() - place,
            None => self.since_tag + bytes.len(),
        };
        if self.since_tag > limits::CONFIG_BYTES as usize {
            let limit = limits::CONFIG_BYTES >> 20;
            return Err(io::Error::other(format!("it unpacks to a single value above the limit of {limit} MiB")));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
