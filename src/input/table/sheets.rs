//! Which sheet of a workbook holds the table, and whether others hold more of it.

use std::ops::ControlFlow;

use super::columns::Columns;
use super::kind::is_blank;
use super::notes::Notes;
use crate::input::row::{HEADER_SEARCH_ROWS, HeaderTest, KeptRow, RowVisitor, filled};
use crate::input::workbook::{Marks, SheetName, Workbook};
use crate::input::{Fault, Hints, Source};

pub struct Sheet<'a> {
    pub book: Workbook<'a>,
    pub name: String,
    pub header_line: u64,
    marks: Marks,
    others: Vec<SheetName>,
}

impl<'a> Sheet<'a> {
    /// The sheet that the user has chosen, or else the one visible sheet with a header.
    pub fn find(source: &'a Source, hints: &Hints, is_header: HeaderTest<'_>) -> Result<Option<Self>, Fault> {
        let book = Workbook::new(source)?;
        let mut sheets = book.sheets()?;
        let is_wanted = |sheet: &SheetName| match &hints.sheet {
            Some(name) => sheet.name.trim() == name.trim(),
            None => !sheet.is_hidden,
        };
        if let Some(name) = hints.sheet.as_ref().filter(|_| !sheets.iter().any(is_wanted)) {
            return Err(source.fault(format!("has no sheet {name:?}")));
        }
        let setting = hints.setting("sheet", "NAME");
        let mut found: Option<(String, u64)> = None;
        for sheet in sheets.iter().filter(|sheet| is_wanted(sheet)) {
            let Some(line) = header_line(&top_rows(&book, &sheet.name)?, is_header) else { continue };
            if let Some((first, _)) = found.replace((sheet.name.clone(), line)) {
                let second = &sheet.name;
                let advice = hints.advice(format!("choose with {setting}"), "send one of them");
                let cause = format!("both {first:?} and {second:?} are sheets with such a table; {advice}");
                return Err(source.fault(cause));
            }
        }
        let Some((name, header_line)) = found else {
            for SheetName { name, .. } in sheets.iter().filter(|sheet| sheet.is_hidden && hints.sheet.is_none()) {
                if header_line(&top_rows(&book, name)?, is_header).is_some() {
                    return Err(source.fault(format!(
                        "has such a table only on the hidden sheet {name:?}; choose it with {setting}"
                    )));
                }
            }
            return Ok(None);
        };
        sheets.retain(|sheet| sheet.name != name);
        Ok(Some(Self { marks: book.marks(&name, header_line)?, book, name, header_line, others: sheets }))
    }

    pub fn read_rows(&self, visit: RowVisitor<'_>) -> Result<(), Fault> {
        self.book.read_rows(&self.name, &self.marks, visit)
    }

    /// Notes the sheets that are not read. Returns why those with more of the table's data must not be passed over.
    pub fn review(
        &self,
        hints: &Hints,
        columns: &Columns,
        is_header: HeaderTest<'_>,
        notes: &mut Notes,
    ) -> Vec<String> {
        for doubt in self.marks.doubts() {
            notes.doubt(None, &doubt);
        }
        if self.marks.hides_cells {
            notes.remark(None, "has hidden or filtered rows or columns; they count like the others");
        }
        let mut objections = Vec::new();
        let mut unread = Vec::new();
        for SheetName { name, .. } in &self.others {
            let holding = top_rows(&self.book, name).map(|rows| Holding::of(&rows, columns, is_header));
            let choice = hints.setting("sheet", &self.name.escape_debug().to_string());
            match holding {
                Err(fault) => notes.doubt(None, &format!("the sheet {name:?} is left out: the file {}", fault.cause)),
                Ok(Holding::Nothing) => {}
                Ok(Holding::Continuation) if hints.sheet.is_some() => {
                    notes.doubt(None, &format!("the sheet {name:?} seems to continue the table, and is not read"));
                }
                Ok(_) if hints.sheet.is_some() => {}
                Ok(Holding::Other) => unread.push(name),
                Ok(Holding::Table) => objections.push(format!(
                    "the hidden sheet {name:?} has such a table too; {}",
                    hints.advice(format!("{choice} reads the visible one alone"), "send one of them")
                )),
                Ok(Holding::Continuation) => objections.push(format!(
                    "the sheet {name:?} seems to continue the table without a header; \
                     give it one and {}",
                    hints.advice(format!("read each sheet by itself, as with {choice}"), "send each sheet by itself")
                )),
            }
        }
        if !unread.is_empty() {
            notes.remark(None, &format!("read the sheet {:?}, and ignored {unread:?}", self.name));
        }
        objections
    }
}

/// What another sheet holds.
enum Holding {
    Nothing,
    Table,
    Continuation,
    Other,
}

impl Holding {
    fn of(rows: &[KeptRow], columns: &Columns, is_header: HeaderTest<'_>) -> Self {
        if let Some(line) = header_line(rows, is_header) {
            let has_data = rows.iter().any(|row| row.line > line);
            return if has_data { Self::Table } else { Self::Nothing };
        }
        // A title or two may stand above continued rows, but a full row of titles begins another table.
        let is_full = |row: &&KeptRow| columns.has_all_keys(&row.cells) && filled(&row.cells).count() > 1;
        match rows.iter().find(is_full) {
            Some(row) if columns.resembles_data(&row.cells) && columns.has_value(&row.cells) => Self::Continuation,
            _ if rows.is_empty() => Self::Nothing,
            _ => Self::Other,
        }
    }
}

/// As many as could stand above a header, and one more.
fn top_rows(book: &Workbook<'_>, sheet: &str) -> Result<Vec<KeptRow>, Fault> {
    let mut rows = Vec::new();
    book.read_rows(sheet, &Marks::default(), &mut |row| {
        rows.extend((!is_blank(row.cells)).then(|| row.kept()));
        if row.line > HEADER_SEARCH_ROWS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(rows)
}

fn header_line(rows: &[KeptRow], is_header: HeaderTest<'_>) -> Option<u64> {
    let mut searched = rows.iter().filter(|row| row.line <= HEADER_SEARCH_ROWS);
    searched.find(|row| is_header(row.line, &row.cells)).map(|row| row.line)
}
