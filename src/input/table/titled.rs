//! A table's header, and the rows below it.

use std::ops::ControlFlow;

use super::archive::is_workbook;
use super::row::{HEADER_SEARCH_ROWS, HeaderTest, RowVisitor, too_many_columns};
use super::{Heading, delimited, workbook};
use crate::base::limits;
use crate::input::notation::Evidence;
use crate::input::{Cell, Fault, Hints, Source, encoding};

/// Where in its file a table starts.
enum Header {
    Delimited(delimited::Header),
    Sheet(workbook::Header),
}

impl Header {
    fn find(source: &Source, hints: &Hints, is_header: HeaderTest<'_>) -> Result<Option<Self>, Fault> {
        if is_workbook(&source.head()?) {
            return Ok(workbook::find_header(source, hints, is_header)?.map(Self::Sheet));
        }
        let encoding = encoding::detect(source, hints)?;
        Ok(delimited::find_header(source, encoding, is_header)?.map(Self::Delimited))
    }

    fn line(&self) -> u64 {
        match self {
            Self::Delimited(header) => header.line,
            Self::Sheet(header) => header.line,
        }
    }

    /// Visits the header and all rows below it.
    fn read_rows(&self, source: &Source, visit: RowVisitor<'_>) -> Result<(), Fault> {
        match self {
            Self::Delimited(header) => delimited::read_rows(source, header, visit),
            Self::Sheet(header) => workbook::read_rows(source, header, visit),
        }
    }

    fn read_headings(&self, source: &Source) -> Result<Vec<Heading>, Fault> {
        let mut headings = Vec::new();
        self.read_rows(source, &mut |_, cells| {
            let titled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            headings = cells[..titled].iter().map(Heading::of).collect();
            ControlFlow::Break(())
        })?;
        if headings.len() > limits::COLUMNS {
            return Err(too_many_columns(source, self.line()));
        }
        Ok(headings)
    }
}

pub struct Table<'a> {
    source: &'a Source,
    header: Header,
    /// Up to the last column that has a title.
    pub headings: Vec<Heading>,
}

impl<'a> Table<'a> {
    /// Finds the header: the first row of which `is_header` approves. `expected` describes it for the message.
    pub fn open(
        source: &'a Source,
        hints: &Hints,
        expected: &str,
        is_header: &dyn Fn(&[Heading]) -> bool,
    ) -> Result<Self, Fault> {
        let reads_as_header = |cells: &[Cell<'_>]| {
            let headings: Vec<_> = cells.iter().take(limits::COLUMNS).map(Heading::of).collect();
            is_header(&headings)
        };
        let Some(header) = Header::find(source, hints, &reads_as_header)? else {
            let cause = format!("has no header with {expected} in its first {HEADER_SEARCH_ROWS} lines");
            return Err(source.fault(cause).at(1));
        };
        let headings = header.read_headings(source)?;
        Ok(Self { source, header, headings })
    }

    pub fn header_line(&self) -> u64 {
        self.header.line()
    }

    pub fn fault(&self, line: u64, cause: impl std::fmt::Display) -> Fault {
        self.source.fault(cause).at(line)
    }

    /// Visits the rows below the header, without empty rows, comments and repetitions of the header.
    pub fn rows(&self, visit: RowVisitor<'_>) -> Result<(), Fault> {
        let header_line = self.header_line();
        self.header.read_rows(self.source, &mut |line, cells| {
            let is_skipped = line == header_line || is_empty_or_comment(cells) || self.repeats_header(cells);
            if is_skipped { ControlFlow::Continue(()) } else { visit(line, cells) }
        })
    }

    fn repeats_header(&self, cells: &[Cell<'_>]) -> bool {
        cells.len() >= self.headings.len()
            && self.headings.iter().zip(cells).all(|(heading, cell)| repeats_title(cell, heading))
    }

    /// A value to the right of the last title means that the row's cells have slipped.
    pub fn overhang(&self, cells: &[Cell<'_>]) -> Option<String> {
        let count = self.headings.len();
        if cells.iter().skip(count).all(Cell::is_empty) {
            return None;
        }
        Some(format!("has more values than the header's {count} columns; is a separator inside a value not quoted?"))
    }

    /// What the values in the given columns show of the file's notation.
    pub fn survey(&self, number_places: &[usize], date_places: &[usize]) -> Evidence {
        let mut evidence = Evidence::default();
        // A fault here is met again, and reported, by the pass that reads the values.
        let _reported_later = self.rows(&mut |_, cells| {
            for &place in number_places {
                evidence.note_mark(cells.get(place).and_then(Cell::shown_mark));
            }
            for &place in date_places {
                evidence.note_order(cells.get(place).and_then(Cell::shown_order));
            }
            ControlFlow::Continue(())
        });
        evidence
    }
}

fn is_empty_or_comment(cells: &[Cell<'_>]) -> bool {
    let mut filled = cells.iter().filter(|cell| !cell.is_empty());
    match filled.next() {
        None => true,
        Some(Cell::Text(text)) => text.starts_with('#') && filled.next().is_none(),
        Some(_) => false,
    }
}

fn repeats_title(cell: &Cell<'_>, heading: &Heading) -> bool {
    match cell {
        Cell::Text(text) | Cell::Number(text) => *text == heading.title,
        _ => heading.title.is_empty(),
    }
}
