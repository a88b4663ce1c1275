//! The forms of one year, filled in.

use std::collections::BTreeMap;

use super::codes::{Cell, ColumnCode, FormCode, FormRow, RowCode};
use super::figure::Figure;
use super::layout::{TABLES, Table};
use super::sheets::Sheets;
use super::{amounts, columns, stock};
use crate::closing::Actuals;
use crate::closing::stock::Stock;

/// The open cells that could be filled.
#[derive(Debug, Default)]
pub struct Forms(pub(in crate::closing) BTreeMap<Cell, Figure>);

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

    /// In the order of their codes, each with the name of its table.
    pub fn cells(&self) -> impl Iterator<Item = (&'static str, RowCode, ColumnCode, Figure)> {
        TABLES.iter().flat_map(|table| self.cells_of(table))
    }

    fn cells_of(&self, table: &'static Table) -> impl Iterator<Item = (&'static str, RowCode, ColumnCode, Figure)> {
        table.open_cells().filter_map(|cell| Some((table.name.as_str(), cell.row, cell.column, self.get(cell)?)))
    }
}
