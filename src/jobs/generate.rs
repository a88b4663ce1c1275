//! Writes synthetic histories year by year, so that persons are interleaved as they are in a real stream.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::{self, Seek, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use chrono::Datelike;

use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::cover::{Field, Record, Spelt};
use crate::synthetic::Generator;
use crate::system::files::{self, Keeping, NewFile};
use crate::system::parallel::{Progress, in_order};

const PERSONS_PER_SHARE: u64 = 2000;

pub fn append_json(out: &mut Vec<u8>, record: &Record) -> Result<()> {
    serde_json::to_writer(&mut *out, record)?;
    out.push(b'\n');
    Ok(())
}

fn append_csv(out: &mut Vec<u8>, record: &Record) -> Result<()> {
    let cells = Field::ALL
        .iter()
        .map(|&field| record.get(field).map(|value| Spelt(field, value).to_string()).unwrap_or_default());
    Ok(csv::WriterBuilder::new().buffer_capacity(512).from_writer(out).write_record(cells)?)
}

/// Returns the number of events.
pub fn generate(generator: &Generator<'_>, persons: u64, path: &Path, progress: Progress<'_>) -> Result<u64> {
    let extension = files::extension(path);
    ensure!(extension != "xlsx", "{} must be a JSON Lines or a .csv file", path.display());
    let (mut file, is_csv) = (NewFile::create(path, Keeping::Output)?, extension == "csv");
    if is_csv {
        file.write((Field::ALL.iter().map(|field| field.name()).collect::<Vec<_>>().join(",") + "\n").as_bytes())?;
    }
    let work = |&first: &u64| {
        let (mut years, mut count) = (BTreeMap::<Year, Vec<u8>>::new(), 0);
        for record in (first..persons.min(first + PERSONS_PER_SHARE)).flat_map(|number| generator.person(number)) {
            let text = years.entry(record.date(Field::Effective).unwrap_or_default().year()).or_default();
            if is_csv { append_csv(text, &record) } else { append_json(text, &record) }?;
            count += 1;
        }
        Ok((years, count))
    };
    let (mut spills, mut events) = (BTreeMap::new(), 0);
    in_order(
        &(0..persons).step_by(PERSONS_PER_SHARE as usize).collect::<Vec<_>>(),
        progress,
        work,
        |(years, count)| {
            events += count;
            for (year, text) in years {
                match spills.entry(year) {
                    Entry::Occupied(spill) => spill.into_mut(),
                    Entry::Vacant(spill) => {
                        spill.insert(tempfile::tempfile_in(files::parent(path)).or_else(|_| tempfile::tempfile())?)
                    }
                }
                .write_all(&text)?;
            }
            Ok(())
        },
    )?;
    ensure!(events > 0 || persons == 0, "no configured tariff insures anybody up to {}", generator.last_year());
    for mut spill in spills.into_values() {
        spill.rewind()?;
        io::copy(&mut spill, &mut file.file)?;
    }
    file.finish().map(|()| events)
}
