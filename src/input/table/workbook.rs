//! The rows of an xlsx workbook, read cell by cell.

use std::io::BufReader;
use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;

use calamine::{DataRef, Reader, Sheet, SheetType, SheetVisible, Xlsx};

use super::archive::{broken, check_size};
use super::row::{HEADER_SEARCH_ROWS, HeaderTest, RowVisitor, too_many_columns};
use crate::base::calendar::Date;
use crate::base::limits;
use crate::input::source::Bytes;
use crate::input::{Cell, Fault, Hints, Source};
use crate::system::guard;

/// A spreadsheet keeps fifteen digits; further ones are the noise of binary fractions.
const DIGITS: usize = 15;

/// Where a workbook's header stands.
pub struct Header {
    pub line: u64,
    sheet: String,
}

/// The header of the one sheet that has one.
pub fn find_header(source: &Source, hints: &Hints, is_header: HeaderTest<'_>) -> Result<Option<Header>, Fault> {
    check_size(source)?;
    let mut book = Workbook::open(source)?;
    let mut headers = Vec::new();
    for sheet in book.sheets(hints.sheet.as_deref())? {
        if let Some(line) = book.header_line(&sheet, is_header)? {
            headers.push(Header { line, sheet });
        }
    }
    if let [Header { sheet: first, .. }, Header { sheet: second, .. }, ..] = &headers[..] {
        let setting = hints.setting("sheet", "NAME");
        let cause = format!("both {first:?} and {second:?} are sheets with such a table; choose with {setting}");
        return Err(source.fault(cause));
    }
    Ok(headers.pop())
}

/// Visits the header and the rows below it.
pub fn read_rows(source: &Source, header: &Header, visit: RowVisitor<'_>) -> Result<(), Fault> {
    Workbook::open(source)?.read_sheet(&header.sheet, &mut |line, cells| {
        if line < header.line { ControlFlow::Continue(()) } else { visit(line, cells) }
    })
}

struct Workbook<'a> {
    source: &'a Source,
    book: Xlsx<BufReader<Box<dyn Bytes>>>,
}

impl<'a> Workbook<'a> {
    fn open(source: &'a Source) -> Result<Self, Fault> {
        let bytes = BufReader::new(source.open()?);
        let opened = guarded(source, || Xlsx::new(bytes))?;
        let book = opened.map_err(|error| broken(source, error))?;
        Ok(Self { source, book })
    }

    /// The sheet that the user has chosen, or else all that are visible.
    fn sheets(&self, chosen: Option<&str>) -> Result<Vec<String>, Fault> {
        let is_wanted = |sheet: &&Sheet| match chosen {
            Some(name) => sheet.name.trim() == name.trim(),
            None => sheet.visible == SheetVisible::Visible,
        };
        let worksheets = self.book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let names: Vec<_> = worksheets.filter(is_wanted).map(|sheet| sheet.name.clone()).collect();
        match chosen {
            Some(name) if names.is_empty() => Err(self.source.fault(format!("has no sheet {name:?}"))),
            _ => Ok(names),
        }
    }

    fn header_line(&mut self, sheet: &str, is_header: HeaderTest<'_>) -> Result<Option<u64>, Fault> {
        let mut found = None;
        self.read_sheet(sheet, &mut |line, cells| {
            if line > HEADER_SEARCH_ROWS {
                return ControlFlow::Break(());
            }
            if is_header(cells) {
                found = Some(line);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        })?;
        Ok(found)
    }

    /// Visits the rows that are not empty.
    fn read_sheet(&mut self, sheet: &str, visit: RowVisitor<'_>) -> Result<(), Fault> {
        let source = self.source;
        let mut reader = self.book.worksheet_cells_reader(sheet).map_err(|error| broken(source, error))?;
        let mut row = Vec::new();
        let mut line = 0;
        loop {
            let read = guarded(source, || reader.next_cell_with_style_id())?;
            let next = read.map_err(|error| broken(source, error).at(line))?;
            let ends_row = next.as_ref().is_none_or(|(cell, _)| line_of(cell) != line);
            if ends_row && !row.is_empty() {
                if visit(line, &row).is_break() {
                    return Ok(());
                }
                row.clear();
            }
            let Some((cell, style)) = next else { return Ok(()) };
            line = line_of(&cell);
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let value = convert(cell.get_value(), format.map_or("", |format| &format.format_code));
            if value.is_empty() {
                continue;
            }
            let column = column_of(&cell);
            if column >= limits::COLUMNS {
                return Err(too_many_columns(source, line));
            }
            row.resize(row.len().max(column + 1), Cell::Empty);
            row[column] = value;
        }
    }
}

/// The parser panics on some damaged files.
fn guarded<T>(source: &Source, parse: impl FnOnce() -> T) -> Result<T, Fault> {
    guard::catch(AssertUnwindSafe(parse)).map_err(|message| broken(source, message))
}

fn line_of(cell: &calamine::Cell<DataRef<'_>>) -> u64 {
    let (row, _) = cell.get_position();
    u64::from(row) + 1
}

fn column_of(cell: &calamine::Cell<DataRef<'_>>) -> usize {
    let (_, column) = cell.get_position();
    column as usize
}

/// The numbers by which a spreadsheet counts the days up to 31 December 9999.
const SERIAL_DAYS: std::ops::Range<f64> = 1.0..2_958_466.0;

fn convert(value: &DataRef<'_>, format: &str) -> Cell<'static> {
    match value {
        DataRef::Empty => Cell::Empty,
        DataRef::Int(number) => number_cell(*number as f64, format),
        DataRef::Float(number) => number_cell(*number, format),
        DataRef::String(text) | DataRef::DateTimeIso(text) => Cell::text(text.clone()),
        DataRef::SharedString(text) => Cell::text((*text).to_owned()),
        DataRef::Bool(flag) => Cell::Flag(*flag),
        DataRef::DateTime(time) if time.is_datetime() && SERIAL_DAYS.contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            match Date::from_ymd_opt(year.into(), month.into(), day.into()) {
                Some(date) => Cell::Date(date),
                None => Cell::Unusable("not a day of the calendar".to_owned()),
            }
        }
        DataRef::DateTime(_) | DataRef::DurationIso(_) => Cell::Unusable("a time, not a date".to_owned()),
        DataRef::Error(error) => Cell::Unusable(format!("the spreadsheet error {error}")),
    }
}

/// A format of zeros alone shows leading zeros, which an id must keep.
fn number_cell(number: f64, format: &str) -> Cell<'static> {
    if !number.is_finite() || number.abs() >= 1e15 {
        return Cell::Unusable(format!(
            "a number of more than {DIGITS} digits, which a spreadsheet rounds; store it as text"
        ));
    }
    let rounded = format!("{number:.*e}", DIGITS - 1);
    // A finite number, once printed, always parses.
    let shown = rounded.parse().unwrap_or(number);
    let is_padded = shown.fract() == 0.0 && format.bytes().all(|byte| byte == b'0');
    let width = if is_padded { format.len().min(DIGITS * 2) } else { 0 };
    Cell::Number(format!("{shown:0width$}").into())
}
