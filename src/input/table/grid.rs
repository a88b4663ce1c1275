//! The rows in which a table stands, whether in a text file or on a sheet.

use std::cell::Cell as Shared;
use std::ops::ControlFlow;

use serde::Serialize;

use super::delimited::{self, Dialect};
use super::kind::is_blank;
use super::sheets::Sheet;
use super::{Heading, Schema};
use crate::base::limits;
use crate::input::row::{HEADER_SEARCH_ROWS, KeptRow, RowVisitor};
use crate::input::workbook::is_workbook;
use crate::input::{Cell, Fault, Hints, Source, encoding};

/// So many rows below the header are looked at before the table is read.
const ROWS_AHEAD: usize = 10;

pub enum Grid<'a> {
    Text(&'a Source, Dialect),
    Sheet(Box<Sheet<'a>>),
}

/// What kind of file it is.
#[derive(Debug, Serialize)]
pub struct Origin {
    pub format: &'static str,
    pub encoding: Option<&'static str>,
    pub separator: Option<char>,
    pub sheet: Option<String>,
}

pub fn reads_as_header(cells: &[Cell<'_>], schema: &dyn Schema) -> bool {
    let headings: Vec<_> = cells.iter().take(limits::COLUMNS).map(Heading::of).collect();
    schema.is_header(&headings)
}

impl<'a> Grid<'a> {
    /// The header is the first row of which the schema approves.
    pub fn find(source: &'a Source, hints: &Hints, schema: &dyn Schema) -> Result<Self, Fault> {
        let in_one_cell = Shared::new(None);
        let is_header = |line, cells: &[Cell<'_>]| {
            if delimited::splits_of_single_cell(cells).iter().any(|split| reads_as_header(split, schema)) {
                in_one_cell.set(in_one_cell.get().or(Some(line)));
            }
            reads_as_header(cells, schema)
        };
        let found = if is_workbook(&source.head()?) {
            Sheet::find(source, hints, &is_header)?.map(|sheet| Self::Sheet(Box::new(sheet)))
        } else {
            let encoding = encoding::detect(source, hints)?;
            delimited::find_header(source, encoding, &is_header)?.map(|dialect| Self::Text(source, dialect))
        };
        found.ok_or_else(|| match in_one_cell.get() {
            Some(line) => {
                let cause = "has its whole header in one cell or one pair of quotes, as after a spreadsheet has \
                             opened it with another separator; take the original file, or split the column";
                source.fault(cause).at(line)
            }
            None => {
                let expected = schema.expected();
                source.fault(format!("has no header with {expected} in its first {HEADER_SEARCH_ROWS} lines")).at(1)
            }
        })
    }

    pub fn header_line(&self) -> u64 {
        match self {
            Self::Text(_, dialect) => dialect.header_line,
            Self::Sheet(sheet) => sheet.header_line,
        }
    }

    /// `None` for a sheet.
    pub fn separator(&self) -> Option<u8> {
        match self {
            Self::Text(_, dialect) => Some(dialect.separator),
            Self::Sheet(_) => None,
        }
    }

    pub fn read_rows(&self, visit: RowVisitor<'_>) -> Result<(), Fault> {
        match self {
            Self::Text(source, dialect) => delimited::read_rows(source, dialect, visit),
            Self::Sheet(sheet) => sheet.read_rows(visit),
        }
    }

    /// The rows that are not blank, down to a few below the header.
    pub fn top(&self) -> Result<Vec<KeptRow>, Fault> {
        let mut rows = Vec::new();
        let mut below = 0;
        let read = self.read_rows(&mut |row| {
            if !is_blank(row.cells) {
                rows.push(row.kept());
                below += usize::from(row.line > self.header_line());
            }
            if below < ROWS_AHEAD { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        // A fault below the header is met again, and reported, after the rows before it.
        if rows.iter().any(|row| row.line == self.header_line()) { Ok(rows) } else { read.map(|()| rows) }
    }

    pub fn origin(&self) -> Origin {
        match self {
            Self::Text(_, Dialect { encoding, separator, .. }) => Origin {
                format: "CSV",
                encoding: Some(encoding.name()),
                separator: Some((*separator).into()),
                sheet: None,
            },
            Self::Sheet(sheet) => Origin {
                format: sheet.book.format_name(),
                encoding: None,
                separator: None,
                sheet: Some(sheet.name.clone()),
            },
        }
    }
}
