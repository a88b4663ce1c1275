//! The sums and cross-references that the forms print in the labels of their rows.

use super::codes::{FormCode, RowCode};
use super::layout::{self, Row, Table};
use super::terms::Sign;

pub struct SignedRow {
    pub sign: Sign,
    pub code: RowCode,
}

/// Rows of one table whose sum a row must equal, column by column.
pub struct PrintedSum {
    pub table: &'static Table,
    pub rows: Vec<SignedRow>,
}

/// As in "laut F.233.01, ZE0170". Absent too if that form is not one of the closing's.
pub fn cross_reference(table: &'static Table, row: &Row) -> Option<PrintedSum> {
    let (_, reference) = row.label.split_once("laut ")?;
    let form = FormCode(number_after(reference, "F.")?);
    let other = layout::table(form.table(table.code.number))?;
    Some(PrintedSum { table: other, rows: signed_rows(reference) })
}

/// As in "Ergebnis (ZE0130 – ZE0070)".
pub fn own_sum(table: &'static Table, row: &Row) -> Option<PrintedSum> {
    let has_sum = row.label.contains("(ZE") || row.label.contains("(= ZE");
    has_sum.then(|| PrintedSum { table, rows: signed_rows(&row.label) })
}

/// The row codes in a text, each with the sign before it.
fn signed_rows(text: &str) -> Vec<SignedRow> {
    let mut rows = Vec::new();
    for (start, _) in text.match_indices("ZE") {
        let (before, rest) = text.split_at(start);
        let sign = if before.trim_end().ends_with('–') { Sign::Minus } else { Sign::Plus };
        if let Some(number) = number_after(rest, "ZE") {
            rows.push(SignedRow { sign, code: RowCode(number) });
        }
    }
    rows
}

/// The number that follows the first `prefix` in `text`. A label is prose, so there may be none.
fn number_after(text: &str, prefix: &str) -> Option<u16> {
    let (_, rest) = text.split_once(prefix)?;
    let digits = rest.split(|letter: char| !letter.is_ascii_digit()).next()?;
    digits.parse().ok()
}
