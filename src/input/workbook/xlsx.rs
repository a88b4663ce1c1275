//! An xlsx workbook, read cell by cell.

use std::io::BufReader;
use std::panic::AssertUnwindSafe;

use calamine::{Data, Reader, XlsxError};

use super::archive::broken;
use super::format::NumberFormat;
use super::marks::{Formulas, Marks, SheetName, may_stand_in};
use super::rows::Rows;
use super::traits::Traits;
use super::value::Style;
use crate::input::source::Bytes;
use crate::input::{Fault, Source};
use crate::system::guard;

pub struct Xlsx<'a> {
    source: &'a Source,
    book: calamine::Xlsx<BufReader<Box<dyn Bytes>>>,
}

impl<'a> Xlsx<'a> {
    pub fn open(source: &'a Source) -> Result<Self, Fault> {
        let bytes = BufReader::new(source.open()?);
        Ok(Self { source, book: guarded(source, || calamine::Xlsx::new(bytes))? })
    }

    pub fn sheets(&self) -> Vec<SheetName> {
        SheetName::of_worksheets(self.book.sheets_metadata())
    }

    pub fn marks(&mut self, sheet: &str, first_line: u64, traits: Traits) -> Result<Marks, Fault> {
        let mut merged = Vec::new();
        if traits.last_merged_line >= first_line {
            merged = guarded(self.source, || self.book.merge_cells_by_sheet_name(sheet))?;
        }
        let mut formulas = Formulas::default();
        if traits.may_have_uncalculated_formulas() {
            formulas = self.formulas(sheet, traits.asks_recalculation)?;
        }
        let Traits { hides_cells, has_unplaced_stroke, .. } = traits;
        Ok(Marks { hides_cells, has_unplaced_stroke, ..Marks::new(&merged, formulas) })
    }

    fn formulas(&mut self, sheet: &str, asks_recalculation: bool) -> Result<Formulas, Fault> {
        let source = self.source;
        let book = &mut self.book;
        let mut reader = guarded(source, move || book.worksheet_cells_reader(sheet))?;
        let mut formulas = Formulas::default();
        while let Some(cell) = guarded(source, || reader.next_cell_with_formula_metadata())? {
            if cell.formula.is_some() {
                let result = Data::from(cell.value);
                formulas.note(cell.pos.into(), &result, asks_recalculation && may_stand_in(&result));
                formulas.check_count(source)?;
            }
        }
        Ok(formulas)
    }

    pub fn read(&mut self, sheet: &str, mut rows: Rows<'_>) -> Result<(), Fault> {
        let source = self.source;
        let book = &mut self.book;
        let mut reader = guarded(source, move || book.worksheet_cells_reader(sheet))?;
        let styles: Vec<_> = reader.styles().iter().map(style).collect();
        let plain = Style::default();
        loop {
            let next = guarded(source, || reader.next_cell_with_style_id()).map_err(|fault| fault.at(rows.line()))?;
            let Some((cell, style)) = next else { break };
            let style = styles.get(style).unwrap_or(&plain);
            if rows.push(cell.get_position().into(), cell.get_value().clone().into(), style)?.is_break() {
                return Ok(());
            }
        }
        rows.finish();
        Ok(())
    }
}

fn style(style: &calamine::Style) -> Style {
    let format = style.number_format.as_ref().map(|format| match format.format_id {
        // The parser has no code for some of the built-in formats.
        Some(id) if format.format_code == "General" => NumberFormat::built_in(id),
        _ => NumberFormat::parse(&format.format_code),
    });
    let is_struck = style.font.as_ref().is_some_and(|font| font.has_strikethrough());
    Style { format: format.unwrap_or_default(), is_struck }
}

/// The parser panics on some damaged files.
fn guarded<T>(source: &Source, parse: impl FnOnce() -> Result<T, XlsxError>) -> Result<T, Fault> {
    let parsed = guard::catch(AssertUnwindSafe(parse)).map_err(|message| broken(source, message))?;
    parsed.map_err(|error| broken(source, error))
}
