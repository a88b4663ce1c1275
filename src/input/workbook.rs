//! The rows of an xlsx workbook, read cell by cell.

use std::io::{self, BufReader, Read};
use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::source::Bytes;
use super::table::RowVisitor;
use super::{Cell, Fault, Source};
use crate::base::calendar::Date;
use crate::base::limits;

/// A spreadsheet keeps fifteen digits; further ones are the noise of binary fractions.
const DIGITS: usize = 15;

pub fn is_workbook(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04")
}

pub struct Workbook<'a> {
    source: &'a Source,
    book: Xlsx<BufReader<Box<dyn Bytes>>>,
}

fn broken(source: &Source, error: impl std::fmt::Display) -> Fault {
    source.fault(format!("is not a readable xlsx workbook: {error}"))
}

/// Refuses a workbook that unpacks to more than the limits, whatever sizes it declares.
pub fn check_size(source: &Source) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(BufReader::new(source.open()?)).map_err(|error| broken(source, error))?;
    let too_large = |what: &str, limit: u64| {
        source.fault(format!("{what} to more than the limit of {} MiB; save it as CSV", limit >> 20))
    };
    if archive.decompressed_size().is_some_and(|size| size > u128::from(limits::WORKBOOK_BYTES)) {
        return Err(too_large("unpacks", limits::WORKBOOK_BYTES));
    }
    let mut left = limits::WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| broken(source, error))?;
        let is_sheet = part.name_raw().starts_with(b"xl/worksheets/");
        let limit = if is_sheet { left } else { left.min(limits::WORKBOOK_PART_BYTES) };
        let mut runs = LongestRun::default();
        let size = match part.size() {
            declared if declared > limit => declared,
            _ => io::copy(&mut part.take(limit + 1), &mut runs).map_err(|error| broken(source, error))?,
        };
        if size > limit {
            return Err(too_large("has a part that unpacks", limit));
        }
        left -= size;
    }
    Ok(())
}

/// Fails on a stretch without a tag that no cell could need, before the XML parser would hold it in memory.
#[derive(Default)]
struct LongestRun(usize);

impl io::Write for LongestRun {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = memchr::memrchr(b'<', bytes).map_or(self.0 + bytes.len(), |place| bytes.len() - place);
        if self.0 > limits::CONFIG_BYTES as usize {
            return Err(io::Error::other(format!(
                "it unpacks to a single value above the limit of {} MiB",
                limits::CONFIG_BYTES >> 20
            )));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'a> Workbook<'a> {
    pub fn open(source: &'a Source) -> Result<Self, Fault> {
        let bytes = BufReader::new(source.open()?);
        let book = crate::system::guard::catch(AssertUnwindSafe(|| Xlsx::new(bytes)))
            .map_err(|error| broken(source, error))?;
        Ok(Self { source, book: book.map_err(|error| broken(source, error))? })
    }

    /// The sheets, each with whether it is visible.
    pub fn sheets(&self) -> Vec<(String, bool)> {
        let sheets = self.book.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
        sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect()
    }

    pub fn read_rows(&mut self, sheet: &str, visit: RowVisitor<'_>) -> Result<(), Fault> {
        let source = self.source;
        let mut cells = self.book.worksheet_cells_reader(sheet).map_err(|error| broken(source, error))?;
        let (mut row, mut line) = (Vec::new(), 0);
        loop {
            let next = crate::system::guard::catch(AssertUnwindSafe(|| cells.next_cell_with_style_id()))
                .map_err(|error| broken(source, error))?;
            let next = next.map_err(|error| broken(source, error).at(line))?;
            let next_line = next.as_ref().map(|(cell, _)| u64::from(cell.get_position().0) + 1);
            if next_line != Some(line) && !row.is_empty() {
                if let ControlFlow::Break(()) = visit(line, &row) {
                    return Ok(());
                }
                row.clear();
            }
            let (Some((cell, style)), Some(next_line)) = (next, next_line) else { return Ok(()) };
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let (column, value) = (
                cell.get_position().1 as usize,
                convert(cell.get_value(), format.map_or("", |format| &format.format_code)),
            );
            line = next_line;
            if !value.is_empty() {
                if column >= limits::COLUMNS {
                    return Err(source
                        .fault(format!("has more than the limit of {} columns", limits::COLUMNS))
                        .at(line));
                }
                row.resize(row.len().max(column + 1), Cell::Empty);
                row[column] = value;
            }
        }
    }
}

fn convert(value: &DataRef<'_>, format: &str) -> Cell<'static> {
    match value {
        DataRef::Empty => Cell::Empty,
        DataRef::Int(number) => number_cell(*number as f64, format),
        DataRef::Float(number) => number_cell(*number, format),
        DataRef::String(text) | DataRef::DateTimeIso(text) => Cell::text(text.clone()),
        DataRef::SharedString(text) => Cell::text((*text).to_owned()),
        DataRef::Bool(flag) => Cell::Flag(*flag),
        DataRef::DateTime(time) if time.is_datetime() && (1.0..1e6).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            Date::from_ymd_opt(year.into(), month.into(), day.into())
                .map_or_else(|| Cell::Unusable("not a day of the calendar".to_owned()), Cell::Date)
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
    let shown = format!("{number:.*e}", DIGITS - 1).parse().unwrap_or(number);
    let width =
        if shown.fract() == 0.0 && format.bytes().all(|byte| byte == b'0') { format.len().min(DIGITS * 2) } else { 0 };
    Cell::Number(format!("{shown:0width$}").into())
}
