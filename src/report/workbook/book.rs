//! The sheets in their order: the contents, the summary, and the tables.

use std::panic::AssertUnwindSafe;

use anyhow::{Context, Result, anyhow};
use rayon::prelude::*;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, Url, Workbook, Worksheet};

use super::cell::Cell;
use super::sheet::{self, FIRST_DATA_ROW, HEADER_ROW, TITLE_ROW, WIDEST_COLUMN, header_format};
use super::table::{Leaf, ROWS_PER_SHEET};
use crate::base::language::Language;
use crate::report::document::{Block, Document, Figure};
use crate::report::language::Place;
use crate::report::value::Value;
use crate::system::guard;

const SUMMARY: &str = "Summary";
const FIGURE_WIDTH: f64 = 24.0;
const NAME_WIDTH: f64 = 32.0;
const FASTEST_COMPRESSION: u8 = 1;

impl Document {
    /// The same document always gives the same bytes.
    pub fn workbook(&self, language: Language) -> Result<Vec<u8>> {
        self.workbook_with(ROWS_PER_SHEET, language)
    }

    pub(in crate::report) fn workbook_with(&self, rows_per_sheet: usize, language: Language) -> Result<Vec<u8>> {
        let mut book = Workbook::new();
        let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
        book.set_properties(&DocProperties::new().set_title(language.say(&self.title)).set_creation_datetime(&created));
        let tables = self.tables().chain(self.overviews());
        let leaves: Vec<_> = tables.flat_map(|table| Leaf::all(table, rows_per_sheet, language)).collect();
        if leaves.iter().any(Leaf::is_long) {
            book.set_zip_compression_level(FASTEST_COMPRESSION);
        }
        if self.has_contents {
            self.write_contents(book.add_worksheet(), &leaves, language)?;
        }
        self.write_summary(book.add_worksheet(), language)?;
        let mut sheets = leaves.iter().map(|leaf| new_sheet(&mut book, leaf)).collect::<Result<Vec<_>>>()?;
        sheets.par_iter_mut().zip(&leaves).try_for_each(|(sheet, leaf)| guarded(|| leaf.write(sheet)))?;
        for sheet in sheets {
            book.push_worksheet(sheet);
        }
        guarded(|| Ok(book.save_to_buffer()?))
    }

    fn write_contents(&self, sheet: &mut Worksheet, leaves: &[Leaf<'_>], language: Language) -> Result<()> {
        sheet::begin(sheet, &language.say_at(Place::Sheet, "Contents"), &language.say(&self.title))?;
        sheet.set_column_width(0, NAME_WIDTH)?;
        sheet.set_column_width(1, WIDEST_COLUMN as f64)?;
        sheet.write_row_with_format(
            HEADER_ROW,
            0,
            ["Sheet", "What it has"].map(|title| language.say(title)),
            &header_format(),
        )?;
        sheet.set_freeze_panes(FIRST_DATA_ROW, 0)?;
        let tables = leaves.iter().map(|leaf| (leaf.name.clone(), leaf.title.clone()));
        let summary = (language.say_at(Place::Sheet, SUMMARY), language.say("The main figures and the notes"));
        let entries = [summary].into_iter().chain(tables);
        for (row, (name, title)) in (FIRST_DATA_ROW..).zip(entries) {
            sheet.write_url(row, 0, Url::new(format!("internal:'{name}'!A1")).set_text(name))?;
            Cell { sheet, row, column: 1, language }.write(&Value::Text(title), Format::new())?;
        }
        Ok(())
    }

    fn write_summary(&self, sheet: &mut Worksheet, language: Language) -> Result<()> {
        sheet::begin(sheet, &language.say_at(Place::Sheet, SUMMARY), &language.say(&self.title))?;
        sheet.set_column_width(0, WIDEST_COLUMN as f64)?;
        sheet.set_column_range_width(1, 2, FIGURE_WIDTH)?;
        sheet.set_freeze_panes(TITLE_ROW + 1, 0)?;
        let right = Format::new().set_align(FormatAlign::Right);
        for (row, figure) in (TITLE_ROW + 1..).zip(self.summary_rows(language)) {
            Cell { sheet, row, column: 0, language }.write(&Value::Text(figure.name), Format::new())?;
            Cell { sheet, row, column: 1, language }.write(&figure.value, right.clone())?;
            if figure.last_year != Value::Empty {
                Cell { sheet, row, column: 2, language }.write(&figure.last_year, right.clone())?;
            }
        }
        Ok(())
    }

    /// The subtitle and a row for the years' titles, then the figures and what is said of them. The names are translated.
    fn summary_rows(&self, language: Language) -> Vec<Figure> {
        let remark = |text: &str| Figure::new(text, Value::Empty);
        let translated = |figure: &Figure| Figure { name: language.say(&figure.name), ..figure.clone() };
        let mut rows = Vec::new();
        for block in &self.blocks {
            match block {
                Block::Figures(figures) => rows.extend(figures.iter().map(translated)),
                Block::Finding(text) | Block::Remark(text) | Block::Warning(text) | Block::Formula(text) => {
                    rows.push(remark(&language.say(text)))
                }
                Block::Code(text) | Block::Quote(text) => rows.push(remark(text)),
                _ => {}
            }
        }
        let has_last_year = rows.iter().any(|figure| figure.last_year != Value::Empty);
        let titles = if has_last_year {
            Figure { last_year: "Last year".into(), ..Figure::new("", "This year") }
        } else {
            remark("")
        };
        [remark(&language.say(&self.subtitle)), titles].into_iter().chain(rows).collect()
    }
}

/// A long table goes row by row into a temporary file.
fn new_sheet(book: &mut Workbook, leaf: &Leaf<'_>) -> Result<Worksheet> {
    if !leaf.is_long() {
        return Ok(Worksheet::new());
    }
    book.new_worksheet_with_constant_memory().context("a workbook this long needs a temporary file")
}

/// The library panics if it cannot write a long sheet's temporary file.
fn guarded<T>(write: impl FnOnce() -> Result<T>) -> Result<T> {
    let fault = |cause| anyhow!("the workbook cannot be written; has TMPDIR room for it? {cause}");
    guard::catch(AssertUnwindSafe(write)).map_err(fault)?
}
