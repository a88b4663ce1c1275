//! An xls workbook (Excel 95 to 2003), which is held in memory as a whole.

use std::collections::BTreeSet;
use std::io::{self, Cursor, Read};
use std::panic::AssertUnwindSafe;

use calamine::{Data, Range, Reader, XlsOptions};

use super::biff::{Globals, SheetStyles};
use super::marks::{Formulas, Marks, Position, SheetName, may_stand_in};
use super::rows::Rows;
use super::value::Style;
use crate::base::limits;
use crate::input::{Fault, Source};
use crate::system::guard;

pub struct Xls<'a> {
    source: &'a Source,
    book: calamine::Xls<Cursor<Vec<u8>>>,
    stream: Vec<u8>,
    globals: Globals,
}

struct Sheet {
    values: Range<Data>,
    styles: SheetStyles,
}

impl<'a> Xls<'a> {
    pub fn open(source: &'a Source) -> Result<Self, Fault> {
        if source.size() > limits::XLS_BYTES {
            let limit = limits::XLS_BYTES >> 20;
            return Err(source.fault(format!("is an xls workbook above the limit of {limit} MiB; save it as xlsx")));
        }
        let mut bytes = Vec::new();
        source.open()?.read_to_end(&mut bytes).map_err(|error| source.unreadable(error))?;
        let stream = guarded(source, || workbook_stream(&bytes))?;
        let globals = Globals::read(&stream).map_err(|cause| broken(source, cause))?;
        let starts: BTreeSet<_> = globals.sheet_starts.iter().collect();
        if starts.len() < globals.sheet_starts.len() {
            return Err(broken(source, "two sheets start at one place"));
        }
        let mut options = XlsOptions::default();
        options.max_cells = limits::XLS_CELLS;
        let book = guarded(source, || calamine::Xls::new_with_options(Cursor::new(bytes), options))?;
        Ok(Self { source, book, stream, globals })
    }

    pub fn sheets(&self) -> Vec<SheetName> {
        SheetName::of_worksheets(self.book.sheets_metadata())
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet, Fault> {
        let source = self.source;
        let values = guarded(source, || self.book.worksheet_range(name))?;
        let mut starts = self.book.sheets_metadata().iter().zip(&self.globals.sheet_starts);
        let (_, &start) =
            starts.rfind(|(sheet, _)| sheet.name == name).ok_or_else(|| broken(source, "a sheet is lost"))?;
        let styles = SheetStyles::read(&self.stream, start).map_err(|cause| broken(source, cause))?;
        Ok(Sheet { values, styles })
    }

    /// Scripts give each formula the result 0 or an empty text, and this format has no sure sign of that.
    pub fn marks(&mut self, name: &str) -> Result<Marks, Fault> {
        let sheet = self.sheet(name)?;
        let merged = guarded(self.source, || self.book.merge_cells_by_sheet_name(name))?;
        let mut formulas = Formulas::default();
        for &position in &sheet.styles.formulas {
            let result = sheet.value(position);
            formulas.note(position, &result, may_stand_in(&result));
        }
        formulas.check_count(self.source)?;
        Ok(Marks { doubtful: None, hides_cells: sheet.styles.hides_cells, ..Marks::new(&merged, formulas) })
    }

    pub fn read(&mut self, name: &str, mut rows: Rows<'_>) -> Result<(), Fault> {
        let sheet = self.sheet(name)?;
        let plain = Style::default();
        for (&position, &style) in &sheet.styles.styles {
            let style = self.globals.styles.get(usize::from(style)).unwrap_or(&plain);
            if rows.push(position, sheet.value(position), style)?.is_break() {
                return Ok(());
            }
        }
        rows.finish();
        Ok(())
    }
}

impl Sheet {
    fn value(&self, position: Position) -> Data {
        self.values.get_value((position.line as u32 - 1, position.place as u32)).cloned().unwrap_or(Data::Empty)
    }
}

/// The workbook's records, out of the compound file that holds them.
fn workbook_stream(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut compound = cfb::CompoundFile::open(Cursor::new(bytes))?;
    if compound.is_stream("EncryptedPackage") {
        return Err(io::Error::other("it is protected by a password"));
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| compound.is_stream(name));
    let name = name.ok_or_else(|| io::Error::other("it is another kind of Office document"))?;
    let mut stream = Vec::new();
    compound.open_stream(name)?.take(limits::XLS_BYTES).read_to_end(&mut stream)?;
    Ok(stream)
}

fn broken(source: &Source, error: impl std::fmt::Display) -> Fault {
    source.fault(format!("is not a readable xls workbook: {error}"))
}

/// The parsers panic on some damaged files.
fn guarded<T, E: std::fmt::Display>(source: &Source, parse: impl FnOnce() -> Result<T, E>) -> Result<T, Fault> {
    let parsed = guard::catch(AssertUnwindSafe(parse)).map_err(|message| broken(source, message))?;
    parsed.map_err(|error| broken(source, error))
}
