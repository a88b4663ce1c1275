//! One pass over a table's rows, which hands on the data and accounts for all else.

use std::ops::ControlFlow;

use super::Content;
use super::columns::Columns;
use super::delimited::splits_of_single_cell;
use super::grid::reads_as_header;
use super::kind::{Kind, has_comment_sign, is_blank};
use super::notes::Notes;
use super::outline::Outline;
use super::units::{is_unit_with_period, rescales};
use super::widths::Oddity;
use crate::input::measure::Measure;
use crate::input::row::{Row, column_letters, filled};
use crate::input::{Cell, Fault};

/// More notes than these in a row are no footer.
const MOST_NOTES: usize = 100;

pub struct DataRow<'r> {
    pub line: u64,
    pub cells: &'r [Cell<'r>],
    /// The places of the cells that have the value of a merged cell above.
    pub inherited: &'r [usize],
    /// Why the row as a whole is refused.
    pub flaw: Option<String>,
}

pub type DataVisitor<'v> = &'v mut dyn FnMut(DataRow<'_>) -> ControlFlow<()>;

pub struct Pass<'p, 'a> {
    table: &'p Outline<'a>,
    visit: DataVisitor<'p>,
    notes: Notes,
    untitled: Vec<usize>,
    /// The lines of the notes since the last row of data. They are a footer unless more data follows.
    pending_notes: Vec<u64>,
    rows: u64,
    /// Of several joined files, each may count its own rows.
    rows_of_part: u64,
    /// The header was repeated, but not yet its row of units.
    awaits_units: bool,
}

impl<'p, 'a> Pass<'p, 'a> {
    pub fn run(table: &'p Outline<'a>, notes: Notes, visit: DataVisitor<'p>) -> Result<Notes, Fault> {
        let headings = &table.columns.headings;
        let untitled = (0..headings.len()).filter(|&place| headings[place].title.is_empty()).collect();
        let pending_notes = Vec::new();
        let mut pass =
            Self { table, visit, notes, untitled, pending_notes, rows: 0, rows_of_part: 0, awaits_units: false };
        let mut fault = None;
        table.grid.read_rows(&mut |row| {
            pass.take(row).unwrap_or_else(|cause| {
                fault = Some(table.fault(row.line, cause));
                ControlFlow::Break(())
            })
        })?;
        pass.end_part();
        if pass.rows == 0 {
            pass.notes.remark(None, "has no rows below its header");
        }
        fault.map_or(Ok(pass.notes), Err)
    }

    /// After the error, no row can be trusted.
    fn take(&mut self, row: &Row<'_>) -> Result<ControlFlow<()>, String> {
        let Outline { columns, header, grid, schema, .. } = self.table;
        check_quotes(row, columns)?;
        if header.has_line(row.line) {
            return self.check_titles(row).map(ControlFlow::Continue);
        }
        if row.line < grid.header_line() {
            return Ok(self.take_title(row));
        }
        if columns.is_plainly_data(row.cells) {
            return self.take_data(row);
        }
        let kind = Kind::of(row.cells, columns);
        if kind != Kind::Blank && header.is_repeated_by(row.cells) {
            self.end_part();
            self.awaits_units = header.rescales() && !rescales(row.cells);
            return Ok(ControlFlow::Continue(()));
        }
        if !columns.resembles_data(row.cells) && reads_as_header(row.cells, *schema) {
            let first = grid.header_line();
            return Err(format!("is another header than that in line {first}; give each table a file of its own"));
        }
        if rescales(row.cells) {
            return Err("gives other units than the header; give each table a file of its own".to_owned());
        }
        self.take_as(kind, row)
    }

    fn take_as(&mut self, kind: Kind, row: &Row<'_>) -> Result<ControlFlow<()>, String> {
        match kind {
            Kind::Blank => {}
            Kind::Total => self.notes.remark(row.line, "taken for a total, and not read"),
            Kind::Note if self.pending_notes.len() < MOST_NOTES => {
                self.check_for_unit(row);
                self.pending_notes.push(row.line);
            }
            Kind::Trailer(count) if self.has_rows(count) => self.pending_notes.push(row.line),
            Kind::Count(count) if self.has_rows(count) => self.end_part(),
            Kind::Count(count) => {
                let flaw = format!("counts {count} rows, but {} stand above it; are some lost?", self.rows_of_part);
                return Ok(self.refuse(row.line, flaw));
            }
            Kind::Data | Kind::Note | Kind::Trailer(_) => return self.take_data(row),
        }
        Ok(ControlFlow::Continue(()))
    }

    fn has_rows(&self, count: u64) -> bool {
        count == self.rows || count == self.rows_of_part
    }

    fn end_part(&mut self) {
        self.rows_of_part = 0;
        for line in self.pending_notes.drain(..) {
            self.notes.remark(line, "taken for a footer, and not read");
        }
    }

    fn check_titles(&mut self, row: &Row<'_>) -> Result<(), String> {
        for unit in row.cells.iter().filter_map(Cell::as_text).filter(|text| is_unit_with_period(text)) {
            self.notes
                .doubt(row.line, &format!("gives the unit {unit:?}, but no value is converted to another period"));
        }
        let struck = self
            .struck_title(row)
            .map(|title| format!("the title {title:?} is struck through; delete the column or the stroke"));
        struck.and_then(|cause| self.object(row.line, cause)).map_or(Ok(()), Err)
    }

    fn take_title(&mut self, row: &Row<'_>) -> ControlFlow<()> {
        if self.table.columns.resembles_data(row.cells) {
            let cause =
                format!("looks like data, but stands above the header in line {}", self.table.grid.header_line());
            if let Some(flaw) = self.object(row.line, cause) {
                return self.refuse(row.line, flaw);
            }
        } else if !is_blank(row.cells) {
            self.notes.remark(row.line, "taken for a title, and not read");
            self.check_for_unit(row);
        }
        ControlFlow::Continue(())
    }

    fn check_for_unit(&mut self, row: &Row<'_>) {
        let is_applied =
            |measure: &Measure| self.table.columns.headings.iter().any(|own| own.measure == Some(*measure));
        let mut mentioned = row.cells.iter().filter_map(Cell::as_text).filter_map(Measure::mentioned);
        if let Some(measure) = mentioned.find(|measure| !is_applied(measure)) {
            let unit = measure.name();
            self.notes.doubt(row.line, &format!("gives the unit {unit}, which counts only in a column's own title"));
        }
    }

    fn take_data(&mut self, row: &Row<'_>) -> Result<ControlFlow<()>, String> {
        if self.awaits_units {
            return Err("follows a repeated header that lacks the first one's row of units; add that row".to_owned());
        }
        // Such a note may be a heading that changes the meaning of the rows below it.
        for line in std::mem::take(&mut self.pending_notes) {
            let flaw = "is no row of data, but stands among them; delete it, or move it below them".to_owned();
            if self.refuse(line, flaw).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        self.rows += 1;
        self.rows_of_part += 1;
        if row.has_wide_cell || !row.inherited.is_empty() {
            self.notes.remark(row.line, "a merged cell counts in each of its rows, and in its first column alone");
        }
        if has_comment_sign(row.cells) {
            self.notes.doubt(row.line, "begins like a comment, but is read as data; delete it if it is not meant");
        }
        let flaw = self.misshapen(row.cells).or_else(|| self.doubtful(row));
        Ok((self.visit)(DataRow { line: row.line, cells: row.cells, inherited: row.inherited, flaw }))
    }

    fn misshapen(&self, cells: &[Cell<'_>]) -> Option<String> {
        let Outline { columns, grid, .. } = self.table;
        let count = columns.count();
        // On a sheet no separator can be at fault, so such a column only lacks its title.
        if grid.separator().is_some()
            && let Some((last, _)) = filled(cells).next_back().filter(|&(last, _)| last >= count)
        {
            return Some(format!(
                "has more values than the header's {count} columns, and {} has no title; \
                 is a separator inside a value not quoted?",
                column_name(last)
            ));
        }
        let is_packed = splits_of_single_cell(cells).iter().any(|split| columns.resembles_data(split));
        is_packed.then(|| "has all its values in one cell: it is wholly in quotes, or has another separator".to_owned())
    }

    fn doubtful(&mut self, row: &Row<'_>) -> Option<String> {
        let struck = self.struck_title(row).map(|_| "is struck through; delete the row or the stroke".to_owned());
        let cause = struck.or_else(|| self.odd_width(row)).or_else(|| self.untitled_value(row))?;
        self.object(row.line, cause)
    }

    /// That of the first struck cell in a column that is read.
    fn struck_title(&self, row: &Row<'_>) -> Option<&'p str> {
        let columns = &self.table.columns;
        let place = row.struck.iter().find(|&&place| columns.role(place).is_some())?;
        Some(&columns.headings[*place].title)
    }

    fn odd_width(&mut self, row: &Row<'_>) -> Option<String> {
        match self.table.oddity(row)? {
            Oddity::Harmless(text) => self.notes.remark(row.line, &text),
            Oddity::Doubtful(text) => self.notes.doubt(row.line, &text),
            Oddity::Damaged(cause) => return Some(cause),
        }
        None
    }

    /// Before the first title stand row numbers, and text is a remark. But a figure may have lost its title.
    fn untitled_value(&mut self, row: &Row<'_>) -> Option<String> {
        let beyond_header = self.table.columns.count()..row.cells.len();
        for (count, place) in self.untitled.iter().copied().chain(beyond_header).enumerate() {
            let Some(cell) = row.cells.get(place).filter(|cell| !cell.is_empty()) else { continue };
            let column = column_name(place);
            let is_leading = place == count;
            if !is_leading && (Content::Number.fits(cell) || Content::Date.fits(cell)) {
                return Some(format!("has a figure in {column}, which has no title; give it one"));
            }
            self.notes.remark(None, &format!("ignored {column}, which has no title"));
        }
        None
    }

    /// The cause, unless the table only warns of it.
    fn object(&mut self, line: u64, cause: String) -> Option<String> {
        if self.table.is_lenient {
            self.notes.doubt(line, &cause);
            return None;
        }
        Some(cause)
    }

    fn refuse(&mut self, line: u64, flaw: String) -> ControlFlow<()> {
        (self.visit)(DataRow { line, cells: &[], inherited: &[], flaw: Some(flaw) })
    }
}

/// A line break within quotes is text, unless the lines are rows by themselves.
fn check_quotes(row: &Row<'_>, columns: &Columns) -> Result<(), String> {
    if row.spanned_lines.is_empty() {
        return Ok(());
    }
    let is_row = |cells: &&Vec<Cell<'_>>| {
        columns.resembles_data(cells)
            || (cells.len() > 4 && cells.len() == columns.count() && columns.has_all_keys(cells))
    };
    let own = usize::from(columns.has_all_keys(row.cells));
    if row.spanned_lines.iter().filter(is_row).count() <= own {
        return Ok(());
    }
    let last = row.line + row.spanned_lines.len() as u64 - 1;
    Err(format!("a quote opens here and closes only in line {last}, so it would swallow other rows; delete it"))
}

fn column_name(place: usize) -> String {
    format!("column {} ({})", place + 1, column_letters(place))
}
