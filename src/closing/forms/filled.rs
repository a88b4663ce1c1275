//! The forms of one year, filled in.

use std::collections::BTreeMap;

use super::codes::{Cell, ColumnCode, FormCode, FormRow, RowCode, TableCode};
use super::figure::Figure;
use super::layout::{TABLES, Table};
use super::sheets::Sheets;
use super::{amounts, columns, stock};
use crate::base::money::Cents;
use crate::closing::Actuals;
use crate::closing::stock::Stock;

/// The open cells that could be filled.
#[derive(Clone, Debug, Default)]
pub struct Forms(pub(in crate::closing) BTreeMap<Cell, Figure>);

pub struct FilledCell {
    /// The name of its table.
    pub table: &'static str,
    pub row: RowCode,
    pub column: ColumnCode,
    pub figure: Figure,
}

impl Forms {
    pub(in crate::closing) fn fill(sheets: &Sheets, stock: &Stock, actuals: Option<&Actuals>) -> Self {
        let mut figures = BTreeMap::new();
        for cell in TABLES.iter().flat_map(Table::open_cells) {
            let figure = match cell.table.form {
                FormCode::STOCK => stock::figure(cell, stock, actuals),
                _ => amounts::amount(cell, sheets).map(Figure::Money),
            };
            if let Some(figure) = figure {
                figures.insert(cell, figure);
            }
        }
        Self(figures)
    }

    pub fn get(&self, cell: Cell) -> Option<Figure> {
        self.0.get(&cell).copied()
    }

    /// The company's total in a row of the gain decomposition.
    pub fn total(&self, row: FormRow) -> Option<Figure> {
        self.get(Cell { table: row.form.first_table(), row: row.code, column: columns::TOTAL })
    }

    /// The total column of a table of amounts.
    pub fn amount(&self, row: FormRow, table: TableCode) -> Option<Cents> {
        match self.get(Cell { table, row: row.code, column: columns::TOTAL })? {
            Figure::Money(amount) => Some(amount),
            Figure::Count(_) => None,
        }
    }

    /// In the order of their codes.
    pub fn cells(&self) -> impl Iterator<Item = FilledCell> {
        TABLES.iter().flat_map(|table| self.cells_of(table))
    }

    fn cells_of(&self, table: &'static Table) -> impl Iterator<Item = FilledCell> {
        table.open_cells().filter_map(|cell| {
            let figure = self.get(cell)?;
            Some(FilledCell { table: &table.name, row: cell.row, column: cell.column, figure })
        })
    }
}
