//! What is known of a table before its rows are read.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use super::Schema;
use super::columns::Columns;
use super::grid::Grid;
use super::header::Header;
use super::kind::Kind;
use super::widths::{Oddity, Widths};
use crate::input::row::Row;
use crate::input::{Fault, Hints, Source};

pub struct Outline<'a> {
    pub source: &'a Source,
    pub schema: &'a dyn Schema,
    pub grid: Grid<'a>,
    pub header: Header,
    pub columns: Columns,
    /// A configuration that once loaded must load for good, so what is only doubtful in its tables is a warning.
    pub is_lenient: bool,
    /// The number of cells, if the first rows agree on it and fill the header.
    steady_width: Option<usize>,
    /// Counted only if a row has another.
    widths: OnceCell<Widths>,
}

impl<'a> Outline<'a> {
    pub fn find(source: &'a Source, hints: &Hints, schema: &'a dyn Schema) -> Result<Self, Fault> {
        let grid = Grid::find(source, hints, schema)?;
        let line = grid.header_line();
        let top = grid.top()?;
        let mut widths: Vec<_> = top.iter().filter(|row| row.line > line).map(|row| row.cells.len()).collect();
        widths.dedup();
        let (header, headings) = Header::read(source, top, line, schema)?;
        let columns = Columns::new(headings, schema);
        let steady_width = widths.pop().filter(|&width| widths.is_empty() && width >= columns.count());
        let is_lenient = hints.are_keys();
        Ok(Self { source, schema, grid, header, columns, is_lenient, steady_width, widths: OnceCell::new() })
    }

    pub fn fault(&self, line: u64, cause: impl std::fmt::Display) -> Fault {
        self.source.fault(cause).at(line)
    }

    /// What is odd about the number of a row's cells.
    pub fn oddity(&self, row: &Row<'_>) -> Option<Oddity> {
        let separator = self.grid.separator()?;
        if self.steady_width == Some(row.cells.len()) {
            return None;
        }
        self.widths.get_or_init(|| self.count_widths()).judge(row, &self.columns, separator)
    }

    fn count_widths(&self) -> Widths {
        let mut widths = Widths::default();
        // A fault here is met again, and reported, by the pass that reads the values.
        let _reported_later = self.grid.read_rows(&mut |row| {
            if self.is_data(row) {
                widths.note(row.cells.len());
            }
            if widths.shows_a_habit() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        widths
    }

    pub fn is_data(&self, row: &Row<'_>) -> bool {
        let is_below_header = row.line > self.grid.header_line() && !self.header.has_line(row.line);
        is_below_header
            && (self.columns.is_plainly_data(row.cells)
                || Kind::of(row.cells, &self.columns) == Kind::Data && !self.header.is_repeated_by(row.cells))
    }
}
