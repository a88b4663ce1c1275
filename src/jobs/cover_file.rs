//! The CSV file with a row for each cover. Threads spell out the rows of their persons, and one writes them in order.

use anyhow::Result;

use crate::report::csv::Dialect;
use crate::system::files::NewFile;
use crate::valuation::CoverRow;

pub struct CoverFile<'a> {
    file: &'a mut NewFile,
    dialect: Dialect,
}

impl<'a> CoverFile<'a> {
    pub fn new(file: &'a mut NewFile, dialect: Dialect) -> Self {
        Self { file, dialect }
    }

    pub(super) fn write_header(&mut self) -> Result<()> {
        self.file.write(&self.dialect.covers_header())
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub(super) fn append(&mut self, rows: &CoverRows) -> Result<()> {
        self.file.write(&rows.text)
    }
}

/// The rows of some persons.
pub struct CoverRows {
    /// Absent if no file is wanted; the rows are then passed over.
    dialect: Option<Dialect>,
    text: Vec<u8>,
}

impl CoverRows {
    pub fn new(dialect: Option<Dialect>) -> Self {
        Self { dialect, text: Vec::new() }
    }

    pub fn add(&mut self, row: &CoverRow<'_>) {
        if let Some(dialect) = self.dialect {
            dialect.cover(&mut self.text, row);
        }
    }
}
