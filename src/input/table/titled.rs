//! A table as its readers see it: headings, and rows of data.

use std::ops::ControlFlow;

use super::grid::{Grid, Origin, reads_as_header};
use super::notes::Notes;
use super::outline::Outline;
use super::pass::{DataVisitor, Pass};
use super::{Heading, Schema};
use crate::input::notation::Evidence;
use crate::input::{Cell, Fault, Hints, Source};

pub struct Table<'a> {
    outline: Outline<'a>,
    /// Of the workbook's other sheets.
    notes: Notes,
}

impl<'a> Table<'a> {
    pub fn open(source: &'a Source, hints: &Hints, schema: &'a dyn Schema) -> Result<Self, Fault> {
        let outline = Outline::find(source, hints, schema)?;
        let mut notes = Notes::default();
        if let Grid::Sheet(sheet) = &outline.grid {
            let is_header = |_, cells: &[Cell<'_>]| reads_as_header(cells, schema);
            for objection in sheet.review(hints, &outline.columns, &is_header, &mut notes) {
                if !outline.is_lenient {
                    return Err(source.fault(objection));
                }
                notes.doubt(None, &objection);
            }
        }
        Ok(Self { outline, notes })
    }

    /// Up to the last column that has a title.
    pub fn headings(&self) -> &[Heading] {
        &self.outline.columns.headings
    }

    pub fn header_line(&self) -> u64 {
        self.outline.grid.header_line()
    }

    /// With those of further titles and units.
    pub fn header_lines(&self) -> Vec<u64> {
        self.outline.header.lines()
    }

    pub fn origin(&self) -> Origin {
        self.outline.grid.origin()
    }

    pub fn fault(&self, line: u64, cause: impl std::fmt::Display) -> Fault {
        self.outline.fault(line, cause)
    }

    /// Visits the rows of data, and returns the warnings. Those of a configuration's table leave out titles and the like.
    pub fn rows(&self, visit: DataVisitor<'_>) -> Result<Vec<String>, Fault> {
        let notes = Pass::run(&self.outline, self.notes.clone(), visit)?;
        let file = &self.outline.source.name;
        Ok(if self.outline.is_lenient { notes.doubts(file) } else { notes.warnings(file) })
    }

    /// What the values in the given columns show of the file's notation.
    pub fn survey(&self, number_places: &[usize], date_places: &[usize]) -> Evidence {
        let mut evidence = Evidence::default();
        // A fault here is met again, and reported, by the pass that reads the values.
        let _reported_later = self.outline.grid.read_rows(&mut |row| {
            if self.outline.is_data(row) {
                for &place in number_places {
                    evidence.note_mark(row.cells.get(place).and_then(Cell::shown_mark));
                }
                for &place in date_places {
                    evidence.note_date(row.cells.get(place).and_then(Cell::date_clue));
                }
            }
            ControlFlow::Continue(())
        });
        evidence
    }
}
