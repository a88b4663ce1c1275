//! A workbook of either format.

use std::cell::RefCell;

use super::archive;
use super::marks::{Marks, SheetName};
use super::rows::Rows;
use super::traits::Traits;
use super::xls::Xls;
use super::xlsx::Xlsx;
use crate::input::row::RowVisitor;
use crate::input::{Fault, Source};

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const COMPOUND_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(head: &[u8]) -> bool {
    head.starts_with(ZIP_SIGNATURE) || head.starts_with(COMPOUND_SIGNATURE)
}

#[derive(Clone, Copy)]
enum Format {
    Xlsx(Traits),
    Xls,
}

enum Opened<'a> {
    Xlsx(Box<Xlsx<'a>>, Traits),
    Xls(Box<Xls<'a>>),
}

pub struct Workbook<'a> {
    source: &'a Source,
    format: Format,
    /// Opening takes long, so each pass leaves the book to the next. A pass within a pass opens another.
    idle: RefCell<Option<Opened<'a>>>,
}

impl<'a> Workbook<'a> {
    pub fn new(source: &'a Source) -> Result<Self, Fault> {
        let is_zip = source.head()?.starts_with(ZIP_SIGNATURE);
        let format = if is_zip { Format::Xlsx(archive::inspect(source)?) } else { Format::Xls };
        Ok(Self { source, format, idle: RefCell::default() })
    }

    pub fn format_name(&self) -> &'static str {
        match self.format {
            Format::Xlsx(_) => "xlsx",
            Format::Xls => "xls",
        }
    }

    fn with_opened<T>(&self, work: impl FnOnce(&mut Opened<'a>) -> Result<T, Fault>) -> Result<T, Fault> {
        let mut opened = match (self.idle.take(), self.format) {
            (Some(opened), _) => opened,
            (None, Format::Xlsx(traits)) => Opened::Xlsx(Box::new(Xlsx::open(self.source)?), traits),
            (None, Format::Xls) => Opened::Xls(Box::new(Xls::open(self.source)?)),
        };
        let result = work(&mut opened)?;
        self.idle.replace(Some(opened));
        Ok(result)
    }

    pub fn sheets(&self) -> Result<Vec<SheetName>, Fault> {
        self.with_opened(|opened| match opened {
            Opened::Xlsx(book, _) => Ok(book.sheets()),
            Opened::Xls(book) => Ok(book.sheets()),
        })
    }

    /// Merged cells above `first_line` may be left out.
    pub fn marks(&self, sheet: &str, first_line: u64) -> Result<Marks, Fault> {
        self.with_opened(|opened| match opened {
            Opened::Xlsx(book, traits) => book.marks(sheet, first_line, *traits),
            Opened::Xls(book) => book.marks(sheet),
        })
    }

    /// Visits the rows that are not empty.
    pub fn read_rows(&self, sheet: &str, marks: &Marks, visit: RowVisitor<'_>) -> Result<(), Fault> {
        let rows = Rows::new(self.source, marks, visit);
        self.with_opened(|opened| match opened {
            Opened::Xlsx(book, _) => book.read(sheet, rows),
            Opened::Xls(book) => book.read(sheet, rows),
        })
    }
}
