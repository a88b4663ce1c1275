//! Writes synthetic histories year by year, so that persons are interleaved as they are in a real stream.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs::File;
use std::io::{self, Seek, Write};
use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use chrono::Datelike;

use super::event_file::EventFormat;
use crate::base::calendar::Year;
use crate::cover::Field;
use crate::synthetic::Generator;
use crate::system::files::{self, Keeping, NewFile};
use crate::system::parallel::{Progress, in_order};

const PERSONS_PER_SHARE: u64 = 2000;

/// Returns the number of events.
pub fn generate(generator: &Generator<'_>, persons: u64, path: &Path, progress: Progress<'_>) -> Result<u64> {
    let format = EventFormat::of(path, |_| true)?;
    let mut file = NewFile::create(path, Keeping::Output)?;
    file.write(format.header().as_bytes())?;
    let mut spills = Spills { folder: files::parent(path), years: BTreeMap::new() };
    let mut events = 0;
    let work = |numbers: &Range<u64>| Share::generate(generator, numbers.clone(), &format);
    in_order(&shares_of(persons), progress, work, |share| {
        events += share.events;
        for (year, text) in share.years {
            spills.of(year)?.write_all(&text)?;
        }
        Ok(())
    })?;
    ensure!(events > 0 || persons == 0, "no configured tariff insures anybody up to {}", generator.last_year());
    spills.copy_to(&mut file)?;
    file.finish()?;
    Ok(events)
}

/// The numbers of the persons that one thread takes at a time.
fn shares_of(persons: u64) -> Vec<Range<u64>> {
    let firsts = (0..persons).step_by(PERSONS_PER_SHARE as usize);
    firsts.map(|first| first..persons.min(first + PERSONS_PER_SHARE)).collect()
}

/// The events of some persons, spelt out.
#[derive(Default)]
struct Share {
    years: BTreeMap<Year, Vec<u8>>,
    events: u64,
}

impl Share {
    fn generate(generator: &Generator<'_>, numbers: Range<u64>, format: &EventFormat) -> Result<Self> {
        let mut share = Self::default();
        for record in numbers.flat_map(|number| generator.person(number)) {
            let year = record.date(Field::Effective).unwrap_or_default().year();
            format.append(share.years.entry(year).or_default(), &record)?;
            share.events += 1;
        }
        Ok(share)
    }
}

/// A temporary file for each year's events, so that they need not fit into memory.
struct Spills<'a> {
    folder: &'a Path,
    years: BTreeMap<Year, File>,
}

impl Spills<'_> {
    fn of(&mut self, year: Year) -> io::Result<&mut File> {
        match self.years.entry(year) {
            Entry::Occupied(spill) => Ok(spill.into_mut()),
            Entry::Vacant(place) => {
                // The folder of a device such as /dev/stdout takes no files.
                let spill = tempfile::tempfile_in(self.folder).or_else(|_| tempfile::tempfile())?;
                Ok(place.insert(spill))
            }
        }
    }

    fn copy_to(self, out: &mut NewFile) -> io::Result<()> {
        for mut spill in self.years.into_values() {
            spill.rewind()?;
            io::copy(&mut spill, &mut out.file)?;
        }
        Ok(())
    }
}
