//! CSV for programs and for German Excel.

use serde::{Deserialize, Serialize};

use super::{Table, Value};
use crate::base::keyword::Keyword;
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
fn needs_guard(text: &str) -> bool {
    matches!(text.bytes().find(|byte| *byte != b'\''), Some(b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r'))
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
        let quoted = text.bytes().any(|byte| matches!(byte, b',' | b';' | b'"' | b'\n' | b'\r'));
        match (quoted, needs_guard(text)) {
            (false, false) => out.extend_from_slice(text.as_bytes()),
            (false, true) => out.extend_from_slice(format!("'{text}").as_bytes()),
            (true, guarded) => out.extend_from_slice(
                format!("\"{}{}\"", if guarded { "'" } else { "" }, text.replace('"', "\"\"")).as_bytes(),
            ),
        }
        out.push(self.separator());
    }

    fn header<'a>(self, columns: impl Iterator<Item = &'a str>) -> Vec<u8> {
        let mut out = if self == Self::German { BYTE_ORDER_MARK.to_vec() } else { Vec::new() };
        columns.for_each(|column| self.text(&mut out, column));
        self.end_row(&mut out);
        out
    }

    pub fn table(self, table: &Table) -> Vec<u8> {
        let mut out = self.header(table.columns.iter().map(String::as_str));
        for row in &table.rows {
            for cell in &row.cells {
                let plain = match cell {
                    Value::Text(text) => {
                        self.text(&mut out, text);
                        continue;
                    }
                    Value::Date(date) if self == Self::German => date.format("%d.%m.%Y").to_string(),
                    Value::Count(count) => count.to_string(),
                    Value::Percent(rate) => rate.to_string(),
                    other => other.shown(false),
                };
                out.extend(
                    plain.bytes().map(|byte| if byte == b'.' && cell.is_number() { self.decimal_mark() } else { byte }),
                );
                out.push(self.separator());
            }
            self.end_row(&mut out);
        }
        out
    }

    pub fn covers_header(self) -> Vec<u8> {
        self.header(COVER_COLUMNS.split(','))
    }

    /// Written by hand, since there are millions of these rows.
    pub fn cover(self, out: &mut Vec<u8>, row: &CoverRow<'_>) {
        for text in [row.person, row.cover, row.tariff] {
            self.text(out, text);
        }
        for word in [row.status.name(), itoa::Buffer::new().format(row.age)] {
            out.extend_from_slice(word.as_bytes());
            out.push(self.separator());
        }
        for amount in [row.monthly_premium, row.monthly_surcharge]
            .into_iter()
            .chain(row.reserve.to_array())
            .chain([row.total_reserve])
        {
            amount.write(out, self.decimal_mark());
            out.push(self.separator());
        }
        self.end_row(out);
    }
}
