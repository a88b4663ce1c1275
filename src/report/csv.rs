//! CSV for programs and for German Excel.

use serde::{Deserialize, Serialize};

use super::table::Table;
use super::value::Value;
use crate::base::keyword::Keyword;
use crate::base::language::Language;
use crate::base::money::Cents;
use crate::valuation::CoverRow;

const COVER_COLUMNS: &str = "person,cover,tariff,status,age,monthly_premium,monthly_surcharge,tariff_reserve,surcharge_fund,\
                             credit_fund,deterioration_reserve,total_reserve";
pub const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Dialect {
    #[default]
    Plain,
    // A byte-order mark, semicolons, decimal commas, and dates like 31.12.2025.
    German,
}

/// Whether a spreadsheet would run the text as a formula, or would if its leading apostrophes were taken off.
pub fn needs_guard(text: &str) -> bool {
    let first = text.bytes().find(|byte| *byte != b'\'');
    matches!(first, Some(b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r'))
}

/// The text of a cell without the apostrophe that guards it.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}

impl Dialect {
    pub fn separator(self) -> u8 {
        if self == Self::German { b';' } else { b',' }
    }

    fn decimal_mark(self) -> u8 {
        if self == Self::German { b',' } else { b'.' }
    }

    /// Turns the separator after a row's last cell into the end of the line.
    fn end_row(self, out: &mut Vec<u8>) {
        out.pop();
        out.extend_from_slice(if self == Self::German { b"\r\n" } else { b"\n" });
    }

    fn text(self, out: &mut Vec<u8>, text: &str) {
        // A spreadsheet may split at either separator, whichever the file uses.
        let needs_quotes = text.bytes().any(|byte| matches!(byte, b',' | b';' | b'"' | b'\n' | b'\r'));
        if needs_quotes {
            out.push(b'"');
        }
        if needs_guard(text) {
            out.push(b'\'');
        }
        if needs_quotes {
            out.extend_from_slice(text.replace('"', "\"\"").as_bytes());
            out.push(b'"');
        } else {
            out.extend_from_slice(text.as_bytes());
        }
        out.push(self.separator());
    }

    /// For the program's own text, which needs neither quotes nor a guard.
    fn word(self, out: &mut Vec<u8>, word: &str) {
        out.extend_from_slice(word.as_bytes());
        out.push(self.separator());
    }

    fn number(self, out: &mut Vec<u8>, number: impl ToString) {
        for byte in number.to_string().bytes() {
            out.push(if byte == b'.' { self.decimal_mark() } else { byte });
        }
        out.push(self.separator());
    }

    fn amount(self, out: &mut Vec<u8>, amount: Cents) {
        amount.write(out, self.decimal_mark());
        out.push(self.separator());
    }

    fn cell(self, out: &mut Vec<u8>, cell: &Value) {
        match cell {
            Value::Empty => self.word(out, ""),
            Value::Text(text) | Value::Phrase(text) => self.text(out, text),
            Value::Money(amount) | Value::Share(amount) => self.amount(out, *amount),
            Value::Count(count) => self.number(out, count),
            Value::Number(number) | Value::Percent(number) => self.number(out, number),
            Value::Date(date) if self == Self::German => self.word(out, &Language::German.date(*date)),
            Value::Date(date) => self.word(out, &date.to_string()),
        }
    }

    fn header<'a>(self, columns: impl Iterator<Item = &'a str>) -> Vec<u8> {
        let mut out = if self == Self::German { BYTE_ORDER_MARK.to_vec() } else { Vec::new() };
        for column in columns {
            self.text(&mut out, column);
        }
        self.end_row(&mut out);
        out
    }

    pub fn table(self, table: &Table) -> Vec<u8> {
        let mut out = self.header(table.columns.iter().map(String::as_str));
        for place in 0..table.length() {
            for cell in &table.row(place).cells {
                self.cell(&mut out, cell);
            }
            self.end_row(&mut out);
        }
        out
    }

    pub fn covers_header(self) -> Vec<u8> {
        self.header(COVER_COLUMNS.split(','))
    }

    /// Written without a [`Table`], since there are millions of these rows.
    pub fn cover(self, out: &mut Vec<u8>, row: &CoverRow<'_>) {
        self.text(out, row.person);
        self.text(out, row.cover);
        self.text(out, row.tariff);
        self.word(out, row.status.name());
        self.word(out, itoa::Buffer::new().format(row.age));
        self.amount(out, row.monthly_premium);
        self.amount(out, row.monthly_surcharge);
        for component in row.reserve.to_array() {
            self.amount(out, component);
        }
        self.amount(out, row.total_reserve);
        self.end_row(out);
    }
}
