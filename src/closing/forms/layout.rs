//! The tables, rows, labels and open cells of the forms (BerVersV, BGBl. 2024 I Nr. 414).

use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::codes::{Cell, FormRow, TableCode};
pub use super::codes::{ColumnCode, RowCode};

pub struct Column {
    pub code: ColumnCode,
    pub title: String,
}

pub struct Row {
    /// A heading has none.
    pub code: Option<RowCode>,
    pub label: String,
    pub open: Vec<ColumnCode>,
}

pub struct Table {
    pub code: TableCode,
    /// The code as text.
    pub name: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn row(&self, code: RowCode) -> Option<&Row> {
        self.rows.iter().find(|row| row.code == Some(code))
    }

    pub fn open_cells(&self) -> impl Iterator<Item = Cell> {
        self.rows.iter().flat_map(|row| row.open_cells(self.code))
    }

    fn has_column(&self, code: ColumnCode) -> bool {
        self.columns.iter().any(|column| column.code == code)
    }
}

impl Row {
    pub fn open_cells(&self, table: TableCode) -> impl Iterator<Item = Cell> {
        self.open.iter().filter_map(move |&column| Some(Cell { table, row: self.code?, column }))
    }
}

/// In the order of their codes.
pub static TABLES: LazyLock<Vec<Table>> = LazyLock::new(|| {
    parse(include_str!("columns.csv"), include_str!("rows.csv")).expect("the built-in layout is tested")
});

pub fn table(code: TableCode) -> Option<&'static Table> {
    TABLES.iter().find(|table| table.code == code)
}

pub fn row_in(code: TableCode, row: RowCode) -> Option<&'static Row> {
    table(code)?.row(row)
}

/// Looks in all tables of the row's form.
pub fn row(row: FormRow) -> Option<&'static Row> {
    TABLES.iter().filter(|table| table.code.form == row.form).find_map(|table| table.row(row.code))
}

#[derive(Deserialize)]
struct ColumnRecord {
    table: String,
    column: String,
    label: String,
}

#[derive(Deserialize)]
struct RowRecord {
    table: String,
    row: String,
    label: String,
    open_columns: String,
}

fn records<T: DeserializeOwned>(text: &str) -> Result<Vec<T>, String> {
    let records = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
    records.map(|record| record.map_err(|cause| cause.to_string())).collect()
}

/// Fails on a code that cannot be read, and on a row whose table or open column is not among the columns.
pub(super) fn parse(columns: &str, rows: &str) -> Result<Vec<Table>, String> {
    let columns = records::<ColumnRecord>(columns)?;
    let by_table = columns.chunk_by(|left, right| left.table == right.table);
    let mut tables = by_table.map(empty_table).collect::<Result<Vec<_>, _>>()?;
    for record in records::<RowRecord>(rows)? {
        let table = tables.iter_mut().find(|table| table.name == record.table);
        let table = table.ok_or_else(|| format!("{} has no columns", record.table))?;
        add_row(table, record)?;
    }
    Ok(tables)
}

/// The records are those of one table. A column without a label is one that the form leaves blank.
fn empty_table(records: &[ColumnRecord]) -> Result<Table, String> {
    let name = records[0].table.clone();
    let mut columns = Vec::new();
    for record in records.iter().filter(|record| !record.label.is_empty()) {
        columns.push(Column { code: record.column.parse()?, title: record.label.clone() });
    }
    Ok(Table { code: name.parse()?, name, columns, rows: Vec::new() })
}

fn add_row(table: &mut Table, record: RowRecord) -> Result<(), String> {
    let code = if record.row.is_empty() { None } else { Some(record.row.parse()?) };
    let open = record.open_columns.split_whitespace().map(str::parse).collect::<Result<Vec<_>, _>>()?;
    if let Some(unknown) = open.iter().find(|&&column| !table.has_column(column)) {
        return Err(format!("{} has no column {unknown}", table.code));
    }
    table.rows.push(Row { code, label: record.label, open });
    Ok(())
}
