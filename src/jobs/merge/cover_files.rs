//! Joins per-cover files, each sorted by person and cover, into one that is.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::base::partition::{Partition, Partitions};
use crate::report::csv::{BYTE_ORDER_MARK, Dialect, unguarded};
use crate::system::files::{self, NewFile};

/// What the files hold together.
pub struct Joined {
    pub covers: u64,
    pub persons: u64,
    /// Those that have a person.
    pub partitions: Partitions,
}

pub fn join_rows(paths: &[PathBuf], out: &mut NewFile) -> Result<Joined> {
    let mut parts = paths.iter().map(|path| Part::open(path)).collect::<Result<Vec<_>>>()?;
    let dialect = parts.first().context("there is nothing to merge")?.dialect;
    ensure!(parts.iter().all(|part| part.dialect == dialect), "some of the files are plain CSV and some German");
    out.write(&dialect.covers_header())?;
    let mut joined = Joined { covers: 0, persons: 0, partitions: Partitions::NONE };
    let mut last_key: Option<Key> = None;
    while let Some(part) = with_lowest_key(&mut parts) {
        ensure!(part.key > last_key, "{}: the cover is out of order, or in another file too", part.place());
        out.write(part.line.as_bytes())?;
        joined.covers += 1;
        if let Some(Key { person, .. }) = &part.key
            && last_key.is_none_or(|last| last.person != *person)
        {
            joined.persons += 1;
            joined.partitions = joined.partitions.with(Partition::of(person));
        }
        last_key = part.key.take();
        part.advance()?;
    }
    Ok(joined)
}

fn with_lowest_key(parts: &mut [Part]) -> Option<&mut Part> {
    parts.iter_mut().filter(|part| part.key.is_some()).min_by(|left, right| left.key.cmp(&right.key))
}

/// What the rows are sorted by.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    person: String,
    cover: String,
}

/// A per-cover file, with its next row.
struct Part {
    name: String,
    dialect: Dialect,
    lines: BufReader<File>,
    line_number: u64,
    line: String,
    /// That of `line`; absent at the end.
    key: Option<Key>,
    parser: csv::ReaderBuilder,
}

impl Part {
    fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let mut lines = BufReader::new(files::open(path)?);
        let mut header = String::new();
        lines.read_line(&mut header).with_context(|| format!("{name} cannot be read"))?;
        let dialect = if header.as_bytes().starts_with(BYTE_ORDER_MARK) { Dialect::German } else { Dialect::Plain };
        ensure!(header.as_bytes() == dialect.covers_header(), "{name}, line 1: is not the header of a per-cover file");
        let mut parser = csv::ReaderBuilder::new();
        parser.has_headers(false).delimiter(dialect.separator()).buffer_capacity(1024);
        let mut part = Self { name, dialect, lines, line_number: 1, line: header, key: None, parser };
        part.advance()?;
        Ok(part)
    }

    fn place(&self) -> String {
        format!("{}, line {}", self.name, self.line_number)
    }

    /// No name has a line break, so a row is a line.
    fn advance(&mut self) -> Result<()> {
        self.line.clear();
        self.line_number += 1;
        self.lines.read_line(&mut self.line).with_context(|| format!("{}: cannot be read", self.place()))?;
        self.key = if self.line.is_empty() { None } else { Some(self.read_key()?) };
        Ok(())
    }

    fn read_key(&self) -> Result<Key> {
        let cells = self.first_two_cells().with_context(|| format!("{}: cannot be read", self.place()))?;
        match &cells[..] {
            [person, cover] if self.line.ends_with('\n') => {
                Ok(Key { person: unguarded(person).to_owned(), cover: unguarded(cover).to_owned() })
            }
            _ => bail!("{}: is cut short", self.place()),
        }
    }

    /// Only a line with quotes needs the parser, which is slow to set up.
    fn first_two_cells(&self) -> csv::Result<Vec<String>> {
        if !self.line.contains('"') {
            let separator = char::from(self.dialect.separator());
            return Ok(self.line.split(separator).take(2).map(String::from).collect());
        }
        let mut cells = Vec::new();
        for row in self.parser.from_reader(self.line.as_bytes()).into_records() {
            cells.extend(row?.iter().take(2).map(String::from));
        }
        Ok(cells)
    }
}
