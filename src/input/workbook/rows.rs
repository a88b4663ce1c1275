//! Gathers a sheet's cells into rows, and gives a merged cell's value to each of its rows.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use calamine::Data;

use super::marks::{Marks, Merge, Position};
use super::value::{Style, convert};
use crate::base::limits;
use crate::input::row::{Row, RowVisitor, too_many_columns};
use crate::input::{Cell, Fault, Source};

/// A merged cell that reaches into the rows below.
struct Tall {
    last_line: u64,
    cell: Cell<'static>,
    is_struck: bool,
}

pub struct Rows<'a> {
    source: &'a Source,
    marks: &'a Marks,
    visit: RowVisitor<'a>,
    line: u64,
    cells: Vec<Cell<'static>>,
    struck: Vec<usize>,
    coming_merges: &'a [Merge],
    /// By place.
    tall: BTreeMap<usize, Tall>,
}

impl<'a> Rows<'a> {
    pub fn new(source: &'a Source, marks: &'a Marks, visit: RowVisitor<'a>) -> Self {
        Self {
            source,
            marks,
            visit,
            line: 0,
            cells: Vec::new(),
            struck: Vec::new(),
            coming_merges: &marks.merges,
            tall: BTreeMap::new(),
        }
    }

    /// That of the latest cell.
    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn push(&mut self, position: Position, value: Data, style: &Style) -> Result<ControlFlow<()>, Fault> {
        if position.line != self.line && self.end_row().is_break() {
            return Ok(ControlFlow::Break(()));
        }
        self.line = position.line;
        let cell = if self.marks.without_result.contains(&position) {
            let advice = "open the workbook in a spreadsheet and save it as xlsx";
            Cell::Unusable(format!("a formula whose result was not calculated (cell {position}); {advice}"))
        } else {
            convert(value, &style.format)
        };
        if !cell.is_empty() {
            if position.place >= limits::COLUMNS {
                return Err(too_many_columns(self.source, self.line));
            }
            set(&mut self.cells, position.place, cell);
            if style.is_struck && !self.struck.contains(&position.place) {
                self.struck.push(position.place);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    pub fn finish(mut self) {
        // No row follows, whatever the visitor answers.
        let _ = self.end_row();
    }

    /// A row without a value of its own is empty, even if merged cells reach into it.
    fn end_row(&mut self) -> ControlFlow<()> {
        if self.cells.is_empty() {
            return ControlFlow::Continue(());
        }
        let inherited = self.inherit();
        let has_wide_cell = self.begin_merges();
        let Self { line, cells, struck, .. } = self;
        let flow =
            (self.visit)(&Row { line: *line, cells, inherited: &inherited, has_wide_cell, struck, ..Row::default() });
        cells.clear();
        struck.clear();
        flow
    }

    fn inherit(&mut self) -> Vec<usize> {
        self.tall.retain(|_, tall| tall.last_line >= self.line);
        for (&place, tall) in &self.tall {
            set(&mut self.cells, place, tall.cell.clone());
            self.struck.extend(tall.is_struck.then_some(place));
        }
        self.tall.keys().copied().collect()
    }

    /// Returns whether one of the merges that begin with a value in this row is wider than a column.
    fn begin_merges(&mut self) -> bool {
        let begun = self.coming_merges.partition_point(|merge| merge.first.line <= self.line);
        let (merges, later) = self.coming_merges.split_at(begun);
        self.coming_merges = later;
        let mut has_wide_cell = false;
        for Merge { first, last } in merges.iter().filter(|merge| merge.first.line == self.line) {
            let Some(cell) = self.cells.get(first.place).filter(|cell| !cell.is_empty()) else { continue };
            has_wide_cell |= last.place > first.place;
            let is_struck = self.struck.contains(&first.place);
            self.tall.insert(first.place, Tall { last_line: last.line, cell: cell.clone(), is_struck });
        }
        has_wide_cell
    }
}

fn set(cells: &mut Vec<Cell<'static>>, place: usize, cell: Cell<'static>) {
    cells.resize(cells.len().max(place + 1), Cell::Empty);
    cells[place] = cell;
}
