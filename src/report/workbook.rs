//! A document as an xlsx workbook: a summary, and a sheet for each table. Text is never written as a formula.

use anyhow::Result;
use chrono::Datelike;
use rust_decimal::Decimal;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet};

use super::document::{Block, Document, Figure, Table, label};
use super::value::Value;
use crate::base::calendar::{Date, Year};

// Widths are in letters, and heights in points.
const WIDEST_COLUMN: usize = 80;
/// What a line of wrapped text in the widest column is taken to hold.
const WRAPPED_WIDTH: usize = WIDEST_COLUMN - 10;
/// A longer title of a column may take several lines.
const TITLE_WIDTH: usize = 16;
const COLUMN_PADDING: f64 = 4.0;
const FIGURE_WIDTH: f64 = 24.0;
const LINE_HEIGHT: f64 = 15.0;
const HEADER_PADDING: f64 = 3.0;
const MOST_LINES: usize = 25;

const TITLE_ROW: u32 = 0;
const HEADER_ROW: u32 = 1;
const FIRST_DATA_ROW: u32 = 2;

/// Excel's limit for a cell.
const LONGEST_TEXT: usize = 32_767;
/// Excel has no earlier dates.
const FIRST_YEAR: Year = 1900;
/// Excel's number for that paper size.
const A4: u8 = 9;

impl Document {
    /// The same document always gives the same bytes.
    pub fn workbook(&self) -> Result<Vec<u8>> {
        let mut book = Workbook::new();
        let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
        book.set_properties(&DocProperties::new().set_title(&self.title).set_creation_datetime(&created));
        self.write_summary(book.add_worksheet())?;
        for table in self.tables().chain(self.overviews()) {
            write_table(book.add_worksheet(), table)?;
        }
        Ok(book.save_to_buffer()?)
    }

    fn write_summary(&self, sheet: &mut Worksheet) -> Result<()> {
        begin_sheet(sheet, "Summary", &self.title)?;
        sheet.set_column_width(0, WIDEST_COLUMN as f64)?;
        sheet.set_column_width(1, FIGURE_WIDTH)?;
        sheet.set_freeze_panes(TITLE_ROW + 1, 0)?;
        for (row, figure) in (TITLE_ROW + 1..).zip(self.summary_rows()) {
            Cell { sheet, row, column: 0 }.write(&figure.name.into(), Format::new())?;
            Cell { sheet, row, column: 1 }.write(&figure.value, Format::new().set_align(FormatAlign::Right))?;
        }
        Ok(())
    }

    /// The subtitle and a blank row, then the figures, warnings and lines to paste.
    fn summary_rows(&self) -> Vec<Figure> {
        let remark = |text: &str| Figure { name: text.to_owned(), value: Value::Empty };
        let mut rows = vec![remark(&self.subtitle), remark("")];
        for block in &self.blocks {
            match block {
                Block::Figures(figures) => rows.extend_from_slice(figures),
                Block::Warning(text) | Block::Code(text) => rows.push(remark(text)),
                _ => {}
            }
        }
        rows
    }
}

fn begin_sheet(sheet: &mut Worksheet, name: &str, title: &str) -> Result<()> {
    sheet.set_name(name)?;
    // One page wide, and as many long as it takes.
    sheet.set_landscape().set_paper_size(A4).set_print_fit_to_pages(1, 0);
    sheet.write_string_with_format(TITLE_ROW, 0, title, &Format::new().set_bold().set_font_size(13))?;
    Ok(())
}

fn write_table(sheet: &mut Worksheet, table: &Table) -> Result<()> {
    begin_sheet(sheet, &label(&table.name), &table.title)?;
    write_header(sheet, table)?;
    for (row, content) in (FIRST_DATA_ROW..).zip(&table.rows) {
        let mut format = Format::new().set_align(FormatAlign::VerticalCenter);
        if content.strong {
            format = format.set_bold().set_background_color("#F3F6F9");
        }
        for (column, value) in (0..).zip(&content.cells) {
            Cell { sheet, row, column }.write(value, aligned(format.clone(), value.is_number()))?;
        }
    }
    Ok(())
}

fn write_header(sheet: &mut Worksheet, table: &Table) -> Result<()> {
    let format =
        Format::new().set_bold().set_text_wrap().set_background_color("#DCE4EC").set_border_bottom(FormatBorder::Thin);
    let mut lines = 1;
    for (place, name) in table.columns.iter().enumerate() {
        let column = place as u16;
        let title = label(name);
        let width = column_width(&title, table.column(place));
        lines = lines.max(wrapped_lines(&title, width.max(1)));
        sheet.set_column_width(column, width as f64 + COLUMN_PADDING)?;
        sheet.write_string_with_format(HEADER_ROW, column, title, &aligned(format.clone(), table.is_numeric(place)))?;
    }
    sheet.set_row_height(HEADER_ROW, LINE_HEIGHT * lines as f64 + HEADER_PADDING)?;
    sheet.set_freeze_panes(FIRST_DATA_ROW, 1)?;
    sheet.set_repeat_rows(TITLE_ROW, HEADER_ROW)?;
    Ok(())
}

fn letters(text: &str) -> usize {
    text.chars().count()
}

fn wrapped_lines(text: &str, width: usize) -> usize {
    text.lines().map(|line| letters(line).div_ceil(width)).sum()
}

fn column_width<'a>(title: &str, values: impl Iterator<Item = &'a Value>) -> usize {
    let longest_word = title.split_whitespace().map(letters).max().unwrap_or(0);
    let for_title = longest_word.max(letters(title).min(TITLE_WIDTH));
    let for_values = values.map(|value| letters(&value.shown(true))).max().unwrap_or(0);
    for_title.max(for_values).min(WIDEST_COLUMN)
}

/// The indent keeps a number and the text in the next column apart.
fn aligned(format: Format, is_number: bool) -> Format {
    if is_number { format.set_align(FormatAlign::Right) } else { format.set_align(FormatAlign::Left).set_indent(1) }
}

struct Cell<'a> {
    sheet: &'a mut Worksheet,
    row: u32,
    column: u16,
}

impl Cell<'_> {
    fn write(self, value: &Value, format: Format) -> Result<()> {
        match value {
            Value::Empty => self.blank(format),
            Value::Date(date) if date.year() >= FIRST_YEAR => self.date(*date, format.set_num_format("yyyy-mm-dd")),
            Value::Text(_) | Value::Date(_) => self.text(&value.shown(false), format),
            Value::Money(amount) => self.number(amount.euros(), format.set_num_format("#,##0.00")),
            Value::Count(count) => self.number((*count).into(), format.set_num_format("#,##0")),
            Value::Percent(rate) => self.number(*rate, format.set_num_format("0.00%")),
            Value::Number(number) => {
                let places = number.scale() as usize;
                let pattern = format!("{:.places$}", 0.0);
                self.number(*number, format.set_num_format(pattern))
            }
        }
    }

    fn blank(self, format: Format) -> Result<()> {
        self.sheet.write_blank(self.row, self.column, &format)?;
        Ok(())
    }

    fn date(self, date: Date, format: Format) -> Result<()> {
        let day = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
        self.sheet.write_datetime_with_format(self.row, self.column, day, &format)?;
        Ok(())
    }

    fn text(self, text: &str, mut format: Format) -> Result<()> {
        let text: String = text.chars().take(LONGEST_TEXT).collect();
        let lines = wrapped_lines(&text, WRAPPED_WIDTH);
        if lines > 1 {
            // Not every program fits a row to its wrapped text by itself.
            self.sheet.set_row_height(self.row, LINE_HEIGHT * lines.min(MOST_LINES) as f64)?;
            format = format.set_text_wrap();
        }
        if text.starts_with(['=', '+', '-', '@']) {
            // The prefix keeps it text when somebody edits the cell.
            format = format.set_quote_prefix();
        }
        self.sheet.write_string_with_format(self.row, self.column, text, &format)?;
        Ok(())
    }

    fn number(self, number: Decimal, format: Format) -> Result<()> {
        // Through its digits, which gives the nearest float; arithmetic on the mantissa may miss it.
        let float: f64 = number.to_string().parse()?;
        self.sheet.write_number_with_format(self.row, self.column, float, &format)?;
        Ok(())
    }
}
