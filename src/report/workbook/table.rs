//! A table on its sheet, or on several if one cannot hold it.

use std::ops::Range;

use anyhow::Result;
use rust_xlsxwriter::{Format, FormatAlign, Worksheet};

use super::cell::{Cell, for_money};
use super::sheet::{
    self, FIRST_DATA_ROW, HEADER_ROW, LINE_HEIGHT, TITLE_ROW, WIDEST_COLUMN, aligned, header_format, letters,
    wrapped_lines,
};
use crate::base::language::Language;
use crate::report::table::Table;
use crate::report::value::Value;

/// A round number below Excel's limit of 1,048,576.
pub const ROWS_PER_SHEET: usize = 500_000;
/// A longer title of a column may take several lines.
const TITLE_WIDTH: usize = 16;
const COLUMN_PADDING: f64 = 4.0;
const HEADER_PADDING: f64 = 3.0;

/// The rows of a table that one sheet has.
pub struct Leaf<'a> {
    table: &'a Table,
    pub name: String,
    pub title: String,
    rows: Range<usize>,
    language: Language,
}

impl<'a> Leaf<'a> {
    pub fn all(table: &'a Table, rows_per_sheet: usize, language: Language) -> Vec<Self> {
        let name = table.sheet_name(language);
        let count = table.length().div_ceil(rows_per_sheet).max(1);
        let leaf = |number: usize| {
            let rows = (number - 1) * rows_per_sheet..table.length().min(number * rows_per_sheet);
            let name = if number == 1 { name.clone() } else { format!("{name} {number}") };
            let title = if count == 1 { table.title.clone() } else { format!("{} ({number} of {count})", table.title) };
            Self { table, name, title: language.say(&title), rows, language }
        };
        (1..=count).map(leaf).collect()
    }

    pub fn is_long(&self) -> bool {
        self.table.length() > self.table.rows.len()
    }

    pub fn write(&self, sheet: &mut Worksheet) -> Result<()> {
        sheet::begin(sheet, &self.name, &self.title)?;
        self.write_header(sheet)?;
        let is_long = self.is_long();
        for (row, place) in (FIRST_DATA_ROW..).zip(self.rows.clone()) {
            let content = self.table.row(place);
            for (column, value) in (0..).zip(&content.cells) {
                let cell = Cell { sheet, row, column, language: self.language };
                let format = || cell_format(content.strong, value.is_number());
                if is_long { cell.write_in_column(value, format)? } else { cell.write(value, format())? }
            }
        }
        Ok(())
    }

    fn write_header(&self, sheet: &mut Worksheet) -> Result<()> {
        let mut lines = 1;
        for place in 0..self.table.columns.len() {
            let column = place as u16;
            let title = self.table.column_title(place, self.language);
            let is_numeric = self.table.is_numeric(place);
            let width = column_width(&title, self.table.column(place), self.language);
            lines = lines.max(wrapped_lines(&title, width.max(1)));
            sheet.set_column_width(column, width as f64 + COLUMN_PADDING)?;
            if self.is_long() {
                let format = cell_format(false, is_numeric);
                sheet.set_column_format(column, &if is_numeric { for_money(format, self.language) } else { format })?;
            }
            sheet.write_string_with_format(HEADER_ROW, column, title, &aligned(header_format(), is_numeric))?;
        }
        sheet.set_row_height(HEADER_ROW, LINE_HEIGHT * lines as f64 + HEADER_PADDING)?;
        sheet.set_freeze_panes(FIRST_DATA_ROW, 1)?;
        sheet.set_repeat_rows(TITLE_ROW, HEADER_ROW)?;
        Ok(())
    }
}

fn cell_format(is_strong: bool, is_number: bool) -> Format {
    let format = aligned(Format::new().set_align(FormatAlign::VerticalCenter), is_number);
    if is_strong { format.set_bold().set_background_color("#F3F6F9") } else { format }
}

fn column_width<'a>(title: &str, values: impl Iterator<Item = &'a Value>, language: Language) -> usize {
    let longest_word = title.split_whitespace().map(letters).max().unwrap_or(0);
    let for_title = longest_word.max(letters(title).min(TITLE_WIDTH));
    let for_values = values.map(|value| letters(&value.shown(language))).max().unwrap_or(0);
    for_title.max(for_values).min(WIDEST_COLUMN)
}
