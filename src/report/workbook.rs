//! A document as an xlsx workbook: a summary, and a sheet for each table. Text is never written as a formula.

use anyhow::Result;
use chrono::Datelike;
use rust_decimal::prelude::ToPrimitive;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet};

use super::{Block, Document, Table, Value, label};

const WIDEST_COLUMN: usize = 80;
const LINE_HEIGHT: f64 = 15.0;
/// Excel's limit for a cell.
const LONGEST_TEXT: usize = 32_767;

fn write(sheet: &mut Worksheet, row: u32, column: u16, value: &Value, format: Format) -> Result<()> {
    let (number, pattern) = match value {
        Value::Empty => return Ok(sheet.write_blank(row, column, &format).map(drop)?),
        Value::Date(date) if date.year() >= 1900 => {
            let day = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
            return Ok(sheet
                .write_datetime_with_format(row, column, day, &format.set_num_format("yyyy-mm-dd"))
                .map(drop)?);
        }
        Value::Text(_) | Value::Date(_) => {
            let text: String = value.shown(false).chars().take(LONGEST_TEXT).collect();
            // Not every program fits a row to its wrapped text by itself.
            let lines: usize = text.lines().map(|line| line.chars().count().div_ceil(WIDEST_COLUMN - 10)).sum();
            if lines > 1 {
                sheet.set_row_height(row, LINE_HEIGHT * lines.min(25) as f64)?;
            }
            let format = if lines > 1 { format.set_text_wrap() } else { format };
            // The prefix keeps it text when somebody edits the cell.
            let format = if text.starts_with(['=', '+', '-', '@']) { format.set_quote_prefix() } else { format };
            return Ok(sheet.write_string_with_format(row, column, text, &format).map(drop)?);
        }
        Value::Money(amount) => (amount.euros(), "#,##0.00".to_owned()),
        Value::Count(count) => ((*count).into(), "#,##0".to_owned()),
        Value::Percent(rate) => (*rate, "0.00%".to_owned()),
        Value::Number(number) => (*number, format!("{:.*}", number.scale() as usize, 0.0)),
    };
    // Through its digits, which gives the nearest float; arithmetic on the mantissa may miss it.
    let number = number.to_string().parse().ok().or(number.to_f64()).unwrap_or_default();
    Ok(sheet.write_number_with_format(row, column, number, &format.set_num_format(pattern)).map(drop)?)
}

/// The indent keeps a number and the text in the next column apart.
fn aligned(format: Format, is_number: bool) -> Format {
    if is_number { format.set_align(FormatAlign::Right) } else { format.set_align(FormatAlign::Left).set_indent(1) }
}

fn titled(sheet: &mut Worksheet, name: &str, title: &str) -> Result<()> {
    sheet.set_name(name)?.set_landscape().set_paper_size(9).set_print_fit_to_pages(1, 0);
    Ok(sheet.write_string_with_format(0, 0, title, &Format::new().set_bold().set_font_size(13)).map(drop)?)
}

fn fill(sheet: &mut Worksheet, table: &Table) -> Result<()> {
    let header =
        Format::new().set_bold().set_text_wrap().set_background_color("#DCE4EC").set_border_bottom(FormatBorder::Thin);
    let mut header_lines = 1;
    for (place, name) in table.columns.iter().enumerate() {
        let (title, numeric) = (label(name), table.is_numeric(place));
        let cells =
            table.rows.iter().filter_map(|row| row.cells.get(place)).map(|cell| cell.shown(true).chars().count());
        let least = title
            .split_whitespace()
            .map(|word| word.chars().count())
            .max()
            .unwrap_or(0)
            .max(title.chars().count().min(16));
        let width = cells.fold(least, usize::max).min(WIDEST_COLUMN);
        header_lines = header_lines.max(title.lines().map(|line| line.chars().count().div_ceil(width.max(1))).sum());
        sheet.set_column_width(place as u16, width as f64 + 4.0)?;
        sheet.write_string_with_format(1, place as u16, title, &aligned(header.clone(), numeric))?;
    }
    sheet.set_row_height(1, LINE_HEIGHT * header_lines as f64 + 3.0)?.set_freeze_panes(2, 1)?.set_repeat_rows(0, 1)?;
    for (number, row) in (2..).zip(&table.rows) {
        let format = Format::new().set_align(FormatAlign::VerticalCenter);
        let format = if row.strong { format.set_bold().set_background_color("#F3F6F9") } else { format };
        (0..).zip(&row.cells).try_for_each(|(column, cell)| {
            write(sheet, number, column, cell, aligned(format.clone(), cell.is_number()))
        })?;
    }
    Ok(())
}

impl Document {
    /// The same document always gives the same bytes.
    pub fn workbook(&self) -> Result<Vec<u8>> {
        let mut book = Workbook::new();
        book.set_properties(
            &DocProperties::new().set_title(&self.title).set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
        );
        let summary = book.add_worksheet();
        titled(summary, "Summary", &self.title)?;
        summary.set_column_width(0, WIDEST_COLUMN as f64)?.set_column_width(1, 24)?.set_freeze_panes(1, 0)?;
        let mut rows = vec![(self.subtitle.clone(), Value::Empty), (String::new(), Value::Empty)];
        for block in &self.blocks {
            match block {
                Block::Figures(figures) => rows.extend(figures.iter().cloned()),
                Block::Warning(text) | Block::Code(text) => rows.push((text.clone(), Value::Empty)),
                _ => {}
            }
        }
        for (number, (name, value)) in (1..).zip(rows) {
            write(summary, number, 0, &name.into(), Format::new())?;
            write(summary, number, 1, &value, Format::new().set_align(FormatAlign::Right))?;
        }
        for table in self.tables() {
            let sheet = book.add_worksheet();
            titled(sheet, &label(&table.name), &table.title)?;
            fill(sheet, table)?;
        }
        Ok(book.save_to_buffer()?)
    }
}
