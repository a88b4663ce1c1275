//! One value in a sheet.

use anyhow::Result;
use chrono::Datelike;
use rust_decimal::Decimal;
use rust_xlsxwriter::{ExcelDateTime, Format, Worksheet};

use super::sheet::{LINE_HEIGHT, WIDEST_COLUMN, wrapped_lines};
use crate::base::calendar::{Date, Year};
use crate::base::language::Language;
use crate::report::value::{SHARE_MARK, Value};

/// What a line of wrapped text in the widest column is taken to hold.
const WRAPPED_WIDTH: usize = WIDEST_COLUMN - 10;
const MOST_LINES: usize = 25;
/// Excel's limit for a cell.
const LONGEST_TEXT: usize = 32_767;
/// Excel has no earlier dates.
const FIRST_YEAR: Year = 1900;
const MONEY: &str = "#,##0.00";

pub struct Cell<'a> {
    pub sheet: &'a mut Worksheet,
    pub row: u32,
    pub column: u16,
    pub language: Language,
}

fn looks_like_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@'])
}

/// Excel takes a number's separators from the reader's system. LibreOffice takes them from the format's locale.
fn with_digits(format: Format, digits: &str, language: Language) -> Format {
    match language {
        Language::English => format.set_num_format(digits),
        Language::German => format.set_num_format(format!("[$-407]{digits}")),
    }
}

pub fn for_money(format: Format, language: Language) -> Format {
    with_digits(format, MONEY, language)
}

fn for_dates(format: Format, language: Language) -> Format {
    format.set_num_format(match language {
        Language::English => "yyyy-mm-dd",
        Language::German => r"dd\.mm\.yyyy",
    })
}

/// Through its digits, which gives the nearest float; arithmetic on the mantissa may miss it.
fn float(number: Decimal) -> Result<f64> {
    Ok(number.to_string().parse()?)
}

impl Cell<'_> {
    pub fn write(self, value: &Value, format: Format) -> Result<()> {
        let language = self.language;
        match value {
            Value::Empty => self.blank(format),
            Value::Date(date) if date.year() >= FIRST_YEAR => self.date(*date, for_dates(format, language)),
            Value::Text(_) | Value::Phrase(_) | Value::Date(_) => self.text(&value.shown(language), format),
            Value::Money(amount) => self.number(amount.euros(), for_money(format, language)),
            Value::Share(amount) => {
                let marked = format!("\"{SHARE_MARK} \"{MONEY};\"{SHARE_MARK} -\"{MONEY}");
                self.number(amount.euros(), with_digits(format, &marked, language))
            }
            Value::Count(count) => self.number((*count).into(), with_digits(format, "#,##0", language)),
            Value::Percent(rate) => self.number(*rate, with_digits(format, "0.00%", language)),
            Value::Number(number) => {
                let places = number.scale() as usize;
                let pattern = format!("{:.places$}", 0.0);
                self.number(*number, with_digits(format, &pattern, language))
            }
        }
    }

    /// An amount or a plain name takes its column's format, which is several times faster than bringing one.
    pub fn write_in_column(self, value: &Value, format: impl FnOnce() -> Format) -> Result<()> {
        match value {
            Value::Money(amount) => self.sheet.write_number(self.row, self.column, float(amount.euros())?)?,
            Value::Phrase(words) => {
                let text = Value::Text(self.language.say(words));
                return self.write_in_column(&text, format);
            }
            Value::Text(text) if text.len() <= WRAPPED_WIDTH && !looks_like_formula(text) => {
                self.sheet.write_string(self.row, self.column, text)?
            }
            _ => return self.write(value, format()),
        };
        Ok(())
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
        if looks_like_formula(&text) {
            // The prefix keeps it text when somebody edits the cell.
            format = format.set_quote_prefix();
        }
        self.sheet.write_string_with_format(self.row, self.column, text, &format)?;
        Ok(())
    }

    fn number(self, number: Decimal, format: Format) -> Result<()> {
        self.sheet.write_number_with_format(self.row, self.column, float(number)?, &format)?;
        Ok(())
    }
}
