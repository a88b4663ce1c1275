//! The tables, rows, labels and open cells of the forms (BerVersV, BGBl. 2024 I Nr. 414).

use std::fmt;
use std::sync::LazyLock;

/// The number in a code such as `ZE0170`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowCode(pub u16);

/// The number in a code such as `SP0020`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ColumnCode(pub u16);

impl fmt::Display for RowCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "ZE{:04}", self.0)
    }
}

impl fmt::Display for ColumnCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "SP{:04}", self.0)
    }
}

impl ColumnCode {
    /// The first column has the place 0.
    pub fn at(place: usize) -> Self {
        Self(10 * (place as u16 + 1))
    }

    pub fn place(self) -> usize {
        usize::from(self.0 / 10 - 1)
    }
}

pub struct Row {
    /// A heading has none.
    pub code: Option<RowCode>,
    pub label: String,
    pub open: Vec<ColumnCode>,
}

pub struct Table {
    /// Such as `F.231.01.02`.
    pub code: String,
    /// 231 and 2 in that example.
    pub form: u16,
    pub number: u16,
    pub columns: Vec<(ColumnCode, String)>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn row(&self, code: RowCode) -> Option<&Row> {
        self.rows.iter().find(|row| row.code == Some(code))
    }
}

/// The number that follows the first `prefix` in `text`.
pub fn number_after(text: &str, prefix: &str) -> Option<u16> {
    let digits = text.split_once(prefix)?.1;
    digits[..digits.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(digits.len())].parse().ok()
}

fn records(text: &'static str) -> impl Iterator<Item = csv::StringRecord> {
    csv::Reader::from_reader(text.as_bytes()).into_records().flatten()
}

pub static TABLES: LazyLock<Vec<Table>> = LazyLock::new(|| {
    let column = |code: &str| number_after(code, "SP").map(ColumnCode);
    let rows: Vec<_> = records(include_str!("rows.csv")).collect();
    let table = |rows: &[csv::StringRecord]| {
        let code = &rows[0][0];
        let columns = records(include_str!("columns.csv")).filter(|record| record[0] == *code && !record[2].is_empty());
        let row = |record: &csv::StringRecord| Row {
            code: number_after(&record[1], "ZE").map(RowCode),
            label: record[2].to_owned(),
            open: record[3].split(' ').filter_map(column).collect(),
        };
        Some(Table {
            code: code.to_owned(),
            form: number_after(code, "F.")?,
            number: code.rsplit('.').next()?.parse().ok()?,
            columns: columns.filter_map(|record| Some((column(&record[1])?, record[2].to_owned()))).collect(),
            rows: rows.iter().map(row).collect(),
        })
    };
    rows.chunk_by(|left, right| left[0] == right[0]).filter_map(table).collect()
});

pub fn table(form: u16, number: u16) -> Option<&'static Table> {
    TABLES.iter().find(|table| table.form == form && table.number == number)
}
