//! Joins the results of instances that each own some partitions.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use super::package::{COVERS, Draft, Package};
use crate::base::partition::Partitions;
use crate::closing::Closing;
use crate::config::Config;
use crate::report::csv::{BYTE_ORDER_MARK, Dialect, unguarded};
use crate::system::files::{self, NewFile};
use crate::valuation::{Provenance, Valuation};

fn whole<T>(parts: Vec<T>, merge: fn(T, T) -> Result<T, String>, provenance: fn(&T) -> &Provenance) -> Result<T> {
    let mut parts = parts.into_iter();
    let first = parts.next().context("there is nothing to merge")?;
    let merged = parts.try_fold(first, merge).map_err(|cause| anyhow!("the parts do not fit together: {cause}"))?;
    let missing = provenance(&merged).partitions.missing();
    ensure!(missing == Partitions::NONE, "no part has the partitions {missing}");
    Ok(merged)
}

pub fn valuations(paths: &[PathBuf]) -> Result<Valuation> {
    whole(paths.iter().map(|path| files::read_json(path)).collect::<Result<_>>()?, Valuation::merge, |valuation| {
        &valuation.provenance
    })
}

pub fn closings(folders: &[PathBuf], config: &Config, destination: &Path) -> Result<Closing> {
    let packages = folders.iter().map(|folder| Package::open(folder)).collect::<Result<Vec<_>>>()?;
    let ledger =
        whole(packages.iter().map(Package::ledger).collect::<Result<_>>()?, crate::closing::Ledger::merge, |ledger| {
            &ledger.provenance
        })?;
    ensure!(
        ledger.provenance.configuration == config.digest,
        "the parts were closed with another configuration than {}",
        config.files.folder().display()
    );
    let draft = Draft::new(destination)?;
    covers(&packages.iter().map(|package| package.intact(COVERS)).collect::<Result<Vec<_>>>()?, draft.covers()?)?;
    let closing = super::close::statements(&ledger, config);
    draft.complete(&closing, &ledger, packages[0].manifest.csv)?;
    draft.deliver().map(|()| closing)
}

/// A per-cover file, with its next row.
struct Rows {
    name: String,
    lines: BufReader<std::fs::File>,
    number: u64,
    line: String,
    /// Person and cover of `line`; absent at the end.
    key: Option<(String, String)>,
    parser: csv::ReaderBuilder,
}

impl Rows {
    fn open(path: &Path) -> Result<(Self, Dialect)> {
        let (name, mut lines, mut line) =
            (path.display().to_string(), BufReader::new(files::open(path)?), String::new());
        lines.read_line(&mut line).with_context(|| format!("{name} cannot be read"))?;
        let dialect = if line.as_bytes().starts_with(BYTE_ORDER_MARK) { Dialect::German } else { Dialect::Plain };
        ensure!(line.as_bytes() == dialect.covers_header(), "{name}, line 1: is not the header of a per-cover file");
        let mut parser = csv::ReaderBuilder::new();
        parser.has_headers(false).delimiter(dialect.separator()).buffer_capacity(1024);
        let mut rows = Self { name, lines, number: 1, line, key: None, parser };
        rows.advance(dialect).map(|()| (rows, dialect))
    }

    /// No name has a line break, so a row is a line.
    fn advance(&mut self, dialect: Dialect) -> Result<()> {
        self.line.clear();
        self.number += 1;
        self.lines
            .read_line(&mut self.line)
            .with_context(|| format!("{}, line {}: cannot be read", self.name, self.number))?;
        let cells: Vec<String> = match self.line.contains('"') {
            true => self
                .parser
                .from_reader(self.line.as_bytes())
                .into_records()
                .flatten()
                .flat_map(|row| row.iter().take(2).map(Into::into).collect::<Vec<_>>())
                .collect(),
            false => self.line.split(char::from(dialect.separator())).take(2).map(Into::into).collect(),
        };
        self.key = match &cells[..] {
            _ if self.line.is_empty() => None,
            [person, cover] if self.line.ends_with('\n') => {
                Some((unguarded(person).to_owned(), unguarded(cover).to_owned()))
            }
            _ => anyhow::bail!("{}, line {}: is cut short", self.name, self.number),
        };
        Ok(())
    }
}

/// Returns the number of rows.
pub fn covers(paths: &[PathBuf], mut out: NewFile) -> Result<u64> {
    let (mut parts, dialects): (Vec<_>, Vec<_>) = paths.iter().map(|path| Rows::open(path)).collect::<Result<_>>()?;
    let dialect = *dialects.first().context("there is nothing to merge")?;
    ensure!(dialects.iter().all(|other| *other == dialect), "some of the files are plain CSV and some German");
    out.write(&dialect.covers_header())?;
    let (mut count, mut last) = (0, None);
    while let Some(next) =
        parts.iter_mut().filter(|rows| rows.key.is_some()).min_by(|left, right| left.key.cmp(&right.key))
    {
        ensure!(
            next.key > last,
            "{}, line {}: the cover is out of order, or in another file too",
            next.name,
            next.number
        );
        out.write(next.line.as_bytes())?;
        (count, last) = (count + 1, next.key.take());
        next.advance(dialect)?;
    }
    out.finish().map(|()| count)
}
