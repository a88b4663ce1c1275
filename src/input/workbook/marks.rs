//! What must be known of a sheet before its rows are read.

use std::collections::BTreeSet;

use calamine::{Data, Dimensions, Sheet, SheetType, SheetVisible};

use crate::base::limits;
use crate::input::row::column_letters;
use crate::input::{Fault, Source};

#[derive(Clone)]
pub struct SheetName {
    pub name: String,
    pub is_hidden: bool,
}

impl SheetName {
    /// Without charts and macros.
    pub(super) fn of_worksheets(sheets: &[Sheet]) -> Vec<Self> {
        let worksheets = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let named =
            |sheet: &Sheet| Self { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible };
        worksheets.map(named).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u64,
    pub place: usize,
}

impl From<(u32, u32)> for Position {
    fn from((row, column): (u32, u32)) -> Self {
        Self { line: u64::from(row) + 1, place: column as usize }
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}{}", column_letters(self.place), self.line)
    }
}

pub struct Merge {
    pub first: Position,
    pub last: Position,
}

#[derive(Default)]
pub struct Marks {
    /// In the order of their first cells.
    pub(super) merges: Vec<Merge>,
    /// The formulas that were never calculated.
    pub(super) without_result: BTreeSet<Position>,
    /// A formula whose result may be a stand-in, although others have their results.
    pub(super) doubtful: Option<Position>,
    /// Rows or columns are hidden, on this sheet or another.
    pub hides_cells: bool,
    /// Some text of the workbook is struck through, but the cell is not known.
    pub(super) has_unplaced_stroke: bool,
}

impl Marks {
    pub(super) fn new(merged: &[Dimensions], formulas: Formulas) -> Self {
        let mut merges: Vec<_> =
            merged.iter().map(|range| Merge { first: range.start.into(), last: range.end.into() }).collect();
        merges.sort_by_key(|merge| merge.first);
        let Formulas { mut blank, stand_ins, has_result } = formulas;
        if has_result {
            return Self { merges, without_result: blank, doubtful: stand_ins.first().copied(), ..Self::default() };
        }
        blank.extend(stand_ins);
        Self { merges, without_result: blank, ..Self::default() }
    }

    pub fn doubts(&self) -> impl Iterator<Item = String> {
        let formula = self.doubtful.map(|position| {
            format!(
                "the formula in {position} gives 0 or nothing, and the workbook asks to be recalculated; \
                 if that may change a value, open it in a spreadsheet and save it"
            )
        });
        let stroke = "has text that is struck through within a cell or by a conditional format; it is read as if it \
                      were not, so delete what is not meant";
        formula.into_iter().chain(self.has_unplaced_stroke.then(|| stroke.to_owned()))
    }
}

/// The results of a sheet's formulas. A script that cannot calculate leaves them out, or writes a stand-in for each.
#[derive(Default)]
pub struct Formulas {
    blank: BTreeSet<Position>,
    stand_ins: BTreeSet<Position>,
    has_result: bool,
}

impl Formulas {
    pub fn note(&mut self, position: Position, result: &Data, is_suspect: bool) {
        if *result == Data::Empty {
            self.blank.insert(position);
        } else if is_suspect {
            self.stand_ins.insert(position);
        } else {
            self.has_result = true;
        }
    }

    pub fn check_count(&self, source: &Source) -> Result<(), Fault> {
        if self.blank.len() + self.stand_ins.len() <= limits::WORKBOOK_MARKS {
            return Ok(());
        }
        let limit = limits::WORKBOOK_MARKS;
        Err(source.fault(format!("has more than the limit of {limit} formulas without a result; save it as CSV")))
    }
}

/// Whether a script may have written it in place of a result.
pub fn may_stand_in(result: &Data) -> bool {
    match result {
        Data::Int(number) => *number == 0,
        Data::Float(number) => *number == 0.0,
        Data::DateTime(time) => time.as_f64() == 0.0,
        Data::String(text) => text.is_empty(),
        _ => false,
    }
}
