//! The cells of F.130.01 and of F.231.01 to F.238.01, from the sheets.

use super::codes::{Cell, TableCode};
use super::columns;
use super::sheets::Sheets;
use super::terms::SheetRow;
use crate::base::money::Cents;

pub fn amount(cell: Cell, sheets: &Sheets) -> Option<Cents> {
    let row = cell.first_table_row()?;
    match cell.table {
        TableCode::RFB_BY_SEGMENT => sheets.sum(row, columns::rfb_segments(cell.column)?),
        TableCode::RFB_BY_POT => {
            let pots = columns::pots(cell.column)?;
            pots.iter().map(|&pot| sheets.total(SheetRow::Pot(pot, cell.row))).sum()
        }
        table if table == table.form.first_table() => sheets.sum(row, columns::summed_segments(cell.column)?),
        _ => sheets.sum(row, &[columns::life_segment(cell.column)?]),
    }
}
