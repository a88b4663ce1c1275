//! A row as the readers of text files and of workbooks hand it on.

use std::ops::ControlFlow;

use super::{Cell, Fault, Source};
use crate::base::limits;

/// How many title rows may stand above the header.
pub const HEADER_SEARCH_ROWS: u64 = 100;

#[derive(Default)]
pub struct Row<'r> {
    pub line: u64,
    pub cells: &'r [Cell<'r>],
    /// If quotes make it span several lines of a text file: the cells of each line by itself.
    pub spanned_lines: Vec<Vec<Cell<'static>>>,
    /// It ends a text file, and has no line end.
    pub is_unfinished: bool,
    /// The places of the cells that are merged with one in a row above, and have its value.
    pub inherited: &'r [usize],
    /// A cell of it is merged with its neighbour on the right.
    pub has_wide_cell: bool,
    /// The places of the cells that are struck through.
    pub struck: &'r [usize],
}

pub type RowVisitor<'v> = &'v mut dyn FnMut(&Row<'_>) -> ControlFlow<()>;

/// Tells whether the cells of a line are the header.
pub type HeaderTest<'t> = &'t dyn Fn(u64, &[Cell<'_>]) -> bool;

/// A row near the top of a table, kept to be looked at again.
pub struct KeptRow {
    pub line: u64,
    pub cells: Vec<Cell<'static>>,
}

impl Row<'_> {
    pub fn kept(&self) -> KeptRow {
        KeptRow { line: self.line, cells: self.cells.iter().map(Cell::owned).collect() }
    }
}

/// The cells that are not empty, with their places.
pub fn filled<'c>(cells: &'c [Cell<'c>]) -> impl DoubleEndedIterator<Item = (usize, &'c Cell<'c>)> + Clone {
    cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty())
}

/// The letters by which a spreadsheet calls the column at this place.
pub fn column_letters(place: usize) -> String {
    const LETTERS: usize = 26;
    let last = char::from(b'A' + (place % LETTERS) as u8);
    match place / LETTERS {
        0 => last.to_string(),
        higher => format!("{}{last}", column_letters(higher - 1)),
    }
}

pub fn too_many_columns(source: &Source, line: u64) -> Fault {
    source.fault(format!("has more than the limit of {} columns", limits::COLUMNS)).at(line)
}
