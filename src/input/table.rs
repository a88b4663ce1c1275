//! A table with a header, from a delimited text file or a workbook.

use std::ops::ControlFlow;

use encoding_rs::Encoding;
use rust_decimal::{Decimal, dec};

use super::notation::Evidence;
use super::workbook::{self, Workbook};
use super::{Cell, Fault, Faults, Hints, Notation, Source, Unit, delimited, text};
use crate::base::keyword::{self, Spellings, fold};
use crate::base::limits;

/// How many title rows may stand above the header.
pub const HEADER_SEARCH_ROWS: u64 = 100;

pub type RowVisitor<'v> = &'v mut dyn FnMut(u64, &[Cell<'_>]) -> ControlFlow<()>;

/// A column's title, without the unit that may follow it.
#[derive(Clone, Debug)]
pub struct Heading {
    pub title: String,
    pub name: String,
    /// What a bare number means under a title such as `Risikozuschlag in %`.
    scale: Option<Decimal>,
}

impl Heading {
    pub fn of(cell: &Cell<'_>) -> Self {
        let title = cell.as_str().unwrap_or_default();
        let units = [
            ("%", Some(dec!(0.01))),
            ("‰", Some(dec!(0.001))),
            ("€", None),
            (" EUR", None),
            ("(EUR", None),
            ("[EUR", None),
        ];
        let bare = title.trim_end_matches([')', ']', ' ']);
        let (name, scale) =
            units.iter().find_map(|(sign, scale)| Some((bare.strip_suffix(sign)?, *scale))).unwrap_or((title, None));
        let name = name.trim_end_matches(['(', '[', ' ']);
        let name = [" in", "(in", "[in"].iter().find_map(|word| name.strip_suffix(word)).unwrap_or(name);
        Self { title: title.to_owned(), name: fold(name), scale }
    }

    /// The cell's number, with the title's unit applied unless the cell has its own.
    pub fn number(&self, cell: &Cell<'_>, unit: Unit, notation: &Notation<'_>) -> Result<Decimal, String> {
        let number = cell.number(unit, notation)?;
        match (self.scale, cell) {
            (None, _) => Ok(number),
            _ if unit != Unit::Rate => Err("stands under a title in per cent, but is not a rate".to_owned()),
            (_, Cell::Text(text)) if text.contains(['%', '‰']) => Ok(number),
            (_, Cell::Number(_)) if !number.is_zero() && number < Decimal::ONE && self.scale == Some(dec!(0.01)) => {
                Err(format!(
                    "{number} is ambiguous under a title in per cent; take the unit out of the title, or write the cell as text with %"
                ))
            }
            (Some(scale), _) => Ok((number * scale).normalize()),
        }
    }
}

enum Layout {
    Delimited(&'static Encoding, u8),
    Sheet(String),
}

pub struct Table<'a> {
    source: &'a Source,
    layout: Layout,
    pub header_line: u64,
    /// Up to the last column that has a title.
    pub headings: Vec<Heading>,
}

impl<'a> Table<'a> {
    /// Finds the header: the first row of which `is_header` approves. `expected` describes it for the message.
    pub fn open(
        source: &'a Source,
        hints: &Hints,
        expected: &str,
        is_header: &dyn Fn(&[Heading]) -> bool,
    ) -> Result<Self, Fault> {
        let is_header =
            |cells: &[Cell<'_>]| is_header(&cells.iter().take(limits::COLUMNS).map(Heading::of).collect::<Vec<_>>());
        let found = if workbook::is_workbook(&source.head()?) {
            find_sheet(source, hints, &is_header)?.map(|(line, sheet)| (line, Layout::Sheet(sheet)))
        } else {
            let encoding = text::detect(source, hints)?;
            delimited::find_header(source, encoding, &is_header)?
                .map(|(line, separator)| (line, Layout::Delimited(encoding, separator)))
        };
        let missing =
            || source.fault(format!("has no header with {expected} in its first {HEADER_SEARCH_ROWS} lines")).at(1);
        let (header_line, layout) = found.ok_or_else(missing)?;
        let mut table = Self { source, layout, header_line, headings: Vec::new() };
        let mut headings = Vec::new();
        table.all_rows(&mut |_, cells| {
            let titled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            headings = cells[..titled].iter().map(Heading::of).collect();
            ControlFlow::Break(())
        })?;
        if headings.len() > limits::COLUMNS {
            return Err(source
                .fault(format!("has more than the limit of {} columns", limits::COLUMNS))
                .at(header_line));
        }
        table.headings = headings;
        Ok(table)
    }

    fn all_rows(&self, visit: RowVisitor<'_>) -> Result<(), Fault> {
        match &self.layout {
            Layout::Delimited(encoding, separator) => {
                delimited::read_rows(self.source, encoding, self.header_line, *separator, visit)
            }
            Layout::Sheet(sheet) => Workbook::open(self.source)?.read_rows(sheet, &mut |line, cells| {
                if line < self.header_line { ControlFlow::Continue(()) } else { visit(line, cells) }
            }),
        }
    }

    /// Visits the rows below the header, without empty rows, comments and repetitions of the header.
    pub fn rows(&self, visit: RowVisitor<'_>) -> Result<(), Fault> {
        self.all_rows(&mut |line, cells| {
            let mut filled = cells.iter().filter(|cell| !cell.is_empty());
            let skipped = match filled.next() {
                None => true,
                Some(Cell::Text(text)) if text.starts_with('#') && filled.next().is_none() => true,
                _ => {
                    cells.len() >= self.headings.len()
                        && self.headings.iter().zip(cells).all(|(heading, cell)| match cell {
                            Cell::Text(text) | Cell::Number(text) => *text == heading.title,
                            _ => heading.title.is_empty(),
                        })
                }
            };
            if skipped || line == self.header_line { ControlFlow::Continue(()) } else { visit(line, cells) }
        })
    }

    /// A value to the right of the last title means that the row's cells have slipped.
    pub fn overhang(&self, cells: &[Cell<'_>]) -> Option<String> {
        let slipped = cells.iter().skip(self.headings.len()).any(|cell| !cell.is_empty());
        slipped.then(|| {
            format!(
                "has more values than the header's {} columns; is a separator inside a value not quoted?",
                self.headings.len()
            )
        })
    }

    pub fn encoding(&self) -> Option<&'static Encoding> {
        match self.layout {
            Layout::Delimited(encoding, _) => Some(encoding),
            Layout::Sheet(_) => None,
        }
    }

    /// What the values in the given columns show of the file's notation.
    pub fn survey(&self, numbers: &[usize], dates: &[usize]) -> Evidence {
        let mut evidence = Evidence::default();
        // A fault here is met again, and reported, by the pass that reads the values.
        let _ = self.rows(&mut |_, cells| {
            numbers.iter().filter_map(|&column| cells.get(column)).for_each(|cell| evidence.note_number(cell));
            dates.iter().filter_map(|&column| cells.get(column)).for_each(|cell| evidence.note_date(cell));
            ControlFlow::Continue(())
        });
        evidence
    }
}

/// The one sheet that has a header, and the header's line.
fn find_sheet(
    source: &Source,
    hints: &Hints,
    is_header: &dyn Fn(&[Cell<'_>]) -> bool,
) -> Result<Option<(u64, String)>, Fault> {
    workbook::check_size(source)?;
    let mut book = Workbook::open(source)?;
    let mut found = Vec::new();
    let wanted =
        |(name, visible): &(String, bool)| hints.sheet.as_ref().map_or(*visible, |sheet| sheet.trim() == name.trim());
    let sheets: Vec<_> = book.sheets().into_iter().filter(wanted).collect();
    if let Some(sheet) = hints.sheet.as_ref().filter(|_| sheets.is_empty()) {
        return Err(source.fault(format!("has no sheet {sheet:?}")));
    }
    for (sheet, _) in sheets {
        book.read_rows(&sheet, &mut |line, cells| {
            if line <= HEADER_SEARCH_ROWS && !is_header(cells) {
                return ControlFlow::Continue(());
            }
            found.extend((line <= HEADER_SEARCH_ROWS).then(|| (line, sheet.clone())));
            ControlFlow::Break(())
        })?;
    }
    if let [(_, first), (_, second), ..] = &found[..] {
        let cause = format!(
            "both {first:?} and {second:?} are sheets with such a table; choose with {}",
            hints.setting("sheet", "NAME")
        );
        return Err(source.fault(cause));
    }
    Ok(found.pop())
}

/// A column of numbers that a reader asks for.
#[derive(Clone, Copy)]
pub struct NumberColumn<'a> {
    /// The titles that it may have, as [`fold`] leaves them; messages use the first.
    pub names: &'a [&'a str],
    pub unit: Unit,
    /// It holds one of these words instead, and reads as the word's place among them.
    pub words: Option<Spellings>,
}

impl<'a> NumberColumn<'a> {
    pub const fn new(names: &'a [&'a str], unit: Unit) -> Self {
        Self { names, unit, words: None }
    }
}

/// A small table of numbers, such as decrements or observed claims, read whole.
pub struct NumberTable {
    pub file: String,
    pub header_line: u64,
    /// The title of each column asked for, if the file has it.
    pub titles: Vec<Option<String>>,
    /// Each row's line, and its number in each column asked for.
    pub rows: Vec<(u64, Vec<Option<Decimal>>)>,
    /// The titles that nobody asked for.
    pub unused: Vec<String>,
}

impl NumberTable {
    /// The header is the first row with the first of `columns` and one more title.
    pub fn read(source: &Source, hints: &Hints, columns: &[NumberColumn<'_>]) -> Result<Self, Faults> {
        if source.size() > limits::CONFIG_BYTES {
            return Err(source.fault(format!("is larger than the limit of {} MiB", limits::CONFIG_BYTES >> 20)).into());
        }
        let is = |column: &NumberColumn<'_>, heading: &Heading| column.names.contains(&&*heading.name);
        let is_header = |headings: &[Heading]| {
            headings.iter().any(|heading| is(&columns[0], heading))
                && headings.iter().filter(|heading| !heading.name.is_empty()).count() > 1
        };
        let table = Table::open(source, hints, &format!("the column {}", columns[0].names[0]), &is_header)?;
        let mut faults = Faults::default();
        let mut places = Vec::new();
        for column in columns {
            let mut matching = (0..table.headings.len()).filter(|&place| is(column, &table.headings[place]));
            places.push(matching.next());
            if let Some(second) = matching.next() {
                faults.push(
                    source
                        .fault("is a second column for the same value")
                        .at(table.header_line)
                        .in_field(&table.headings[second].title),
                );
            }
        }
        let survey = || table.survey(&(0..table.headings.len()).collect::<Vec<_>>(), &[]);
        let (notation, mut rows) = (Notation::of_file(hints, &survey), Vec::new());
        table.rows(&mut |line, cells| {
            if let Some(cause) = table.overhang(cells) {
                faults.push(source.fault(cause).at(line));
            }
            let read = |(column, place): (&NumberColumn<'_>, &Option<usize>)| {
                let (heading, cell) =
                    (&table.headings[(*place)?], cells.get((*place)?).filter(|cell| !cell.is_empty())?);
                let place_of = |words, text| {
                    keyword::find(words, text).map(Decimal::from).ok_or_else(|| keyword::unknown(words, text))
                };
                let number = match column.words {
                    Some(words) => cell.as_str().and_then(|text| place_of(words, text)),
                    None => heading.number(cell, column.unit, &notation),
                };
                number.map_err(|cause| faults.push(source.fault(cause).at(line).in_field(&heading.title))).ok()
            };
            rows.push((line, columns.iter().zip(&places).map(read).collect()));
            if faults.cut_short { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        let unused = table
            .headings
            .iter()
            .enumerate()
            .filter(|(place, heading)| !places.contains(&Some(*place)) && !heading.title.is_empty());
        faults.or(Self {
            file: source.name.clone(),
            header_line: table.header_line,
            titles: places.iter().map(|place| place.map(|place| table.headings[place].title.clone())).collect(),
            unused: unused.map(|(_, heading)| heading.title.clone()).collect(),
            rows,
        })
    }

    pub fn fault(&self, line: u64, column: usize, cause: impl std::fmt::Display) -> Fault {
        let fault = Fault::new(&self.file, cause).at(line);
        match &self.titles[column] {
            Some(title) => fault.in_field(title),
            None => fault,
        }
    }

    /// The warning that names the columns left unread.
    pub fn unused_warning(&self) -> Option<String> {
        (!self.unused.is_empty()).then(|| format!("{}: ignored the columns {:?}", self.file, self.unused))
    }
}
