//! The styles in the records of an xls workbook ([MS-XLS] 2.4), which its parser does not hand on.

use std::collections::{BTreeMap, HashMap};

use encoding_rs::{UTF_16LE, WINDOWS_1252};

use super::format::NumberFormat;
use super::marks::Position;
use super::value::Style;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const PASSWORD: u16 = 0x002f;
const FONT: u16 = 0x0031;
const COLUMNS: u16 = 0x007d;
const SHEET: u16 = 0x0085;
const SEVERAL_NUMBERS: u16 = 0x00bd;
const CELL_STYLE: u16 = 0x00e0;
const ROW: u16 = 0x0208;
const FORMAT: u16 = 0x041e;
const BEGINNING: u16 = 0x0809;
/// Rich text, shared text, number, text, flag or error, and short number.
const SINGLE_VALUES: [u16; 6] = [0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];

/// Excel 97 and later; before it, text has one byte for each letter.
const UNICODE_VERSION: u16 = 0x0600;
const STRUCK_BIT: u16 = 0x0008;
const HIDDEN_ROW_BIT: u16 = 0x0020;
const HIDDEN_COLUMNS_BIT: u16 = 0x0001;
/// The fonts are counted without this number.
const SKIPPED_FONT: usize = 4;

const CUT: &str = "a record is cut short";

struct Record<'b> {
    kind: u16,
    data: &'b [u8],
}

impl Record<'_> {
    fn word(&self, offset: usize) -> Result<u16, &'static str> {
        word(self.data, offset).ok_or(CUT)
    }

    fn hides_cells(&self) -> Result<bool, &'static str> {
        Ok(match self.kind {
            ROW => self.word(12)? & HIDDEN_ROW_BIT != 0,
            COLUMNS => self.word(8)? & HIDDEN_COLUMNS_BIT != 0,
            _ => false,
        })
    }

    fn position(&self) -> Result<Position, &'static str> {
        Ok(Position::from((self.word(0)?.into(), self.word(2)?.into())))
    }
}

fn word(bytes: &[u8], offset: usize) -> Option<u16> {
    bytes.get(offset..)?.first_chunk().map(|pair| u16::from_le_bytes(*pair))
}

/// The records of the part that starts here, without those of embedded charts.
fn part(mut stream: &[u8]) -> Result<Vec<Record<'_>>, &'static str> {
    let mut records = Vec::new();
    let mut depth = 0;
    loop {
        let kind = word(stream, 0).ok_or(CUT)?;
        let length = word(stream, 2).ok_or(CUT)?;
        let (data, rest) = stream[4..].split_at_checked(length.into()).ok_or(CUT)?;
        stream = rest;
        depth += usize::from(kind == BEGINNING);
        match kind {
            _ if depth == 0 => return Err("a part has no beginning"),
            END if depth == 1 => return Ok(records),
            END => depth -= 1,
            _ if depth == 1 => records.push(Record { kind, data }),
            _ => {}
        }
    }
}

/// What holds for all sheets.
#[derive(Default)]
pub struct Globals {
    pub styles: Vec<Style>,
    /// Where in the stream each sheet starts, in the order of the workbook.
    pub sheet_starts: Vec<usize>,
}

impl Globals {
    pub fn read(stream: &[u8]) -> Result<Self, &'static str> {
        let mut globals = Self::default();
        let mut version = UNICODE_VERSION;
        let mut struck_fonts = Vec::new();
        let mut formats = HashMap::new();
        let mut cell_styles = Vec::new();
        for record in part(stream)? {
            match record.kind {
                PASSWORD => return Err("it is protected by a password"),
                BEGINNING => version = record.word(0)?,
                FONT => struck_fonts.push(record.word(2)? & STRUCK_BIT != 0),
                FORMAT => drop(formats.insert(record.word(0)?, format_code(&record, version).ok_or(CUT)?)),
                CELL_STYLE => cell_styles.push(record),
                SHEET => globals.sheet_starts.push(u32::from_le_bytes(*record.data.first_chunk().ok_or(CUT)?) as usize),
                _ => {}
            }
        }
        // A cell has two bytes to name its style.
        for record in cell_styles.iter().take(usize::from(u16::MAX)) {
            let font = usize::from(record.word(0)?);
            let is_struck = struck_fonts.get(font - usize::from(font > SKIPPED_FONT)) == Some(&true);
            let id = record.word(2)?;
            let format =
                formats.get(&id).map_or_else(|| NumberFormat::built_in(id.into()), |code| NumberFormat::parse(code));
            globals.styles.push(Style { format, is_struck });
        }
        Ok(globals)
    }
}

fn format_code(record: &Record<'_>, version: u16) -> Option<String> {
    let (encoding, bytes) = match record.data {
        [_, _, length, letters @ ..] if version < UNICODE_VERSION => (WINDOWS_1252, letters.get(..(*length).into())?),
        [_, _, _, _, flags, letters @ ..] => {
            let length = usize::from(word(record.data, 2)?);
            let is_wide = flags & 1 == 1;
            if is_wide { (UTF_16LE, letters.get(..2 * length)?) } else { (WINDOWS_1252, letters.get(..length)?) }
        }
        _ => return None,
    };
    let (code, _has_replacements) = encoding.decode_without_bom_handling(bytes);
    Some(code.into_owned())
}

/// What a sheet's records say of its cells besides their values.
#[derive(Default)]
pub struct SheetStyles {
    /// The number of each cell's style.
    pub styles: BTreeMap<Position, u16>,
    pub formulas: Vec<Position>,
    pub hides_cells: bool,
}

impl SheetStyles {
    pub fn read(stream: &[u8], start: usize) -> Result<Self, &'static str> {
        const BYTES_OF_A_NUMBER: usize = 6;
        let mut sheet = Self::default();
        for record in part(stream.get(start..).ok_or(CUT)?)? {
            sheet.hides_cells |= record.hides_cells()?;
            if record.kind == FORMULA {
                sheet.formulas.push(record.position()?);
            }
            if record.kind == FORMULA || SINGLE_VALUES.contains(&record.kind) {
                sheet.styles.insert(record.position()?, record.word(4)?);
            } else if record.kind == SEVERAL_NUMBERS {
                let first = record.position()?;
                for (place, number) in (first.place..).zip(record.data[4..].chunks_exact(BYTES_OF_A_NUMBER)) {
                    sheet.styles.insert(Position { place, ..first }, word(number, 0).ok_or(CUT)?);
                }
            }
        }
        Ok(sheet)
    }
}
