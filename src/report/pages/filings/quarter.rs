//! The quarterly form.

use super::frame::{Page, row_by_row};
use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::filings::quarter::{Column, Quarter, Row, TABLE};
use crate::report::{Block, Table, Value, table};

pub fn page(quarter: &Quarter, at: Date) -> Page {
    let total = |row| quarter.rows.iter().find(|cell| cell.row == row && cell.column == Column::All);
    let figure = |name, row| (name, total(row).map(|cell| cell.amount).into());
    let figures = Block::figures([
        figure("Insured persons", Row::Persons),
        figure("Monthly premiums", Row::MonthlyPremiums),
        figure("Entrants since 1 January", Row::NewPersons),
        figure("Premiums since 1 January", Row::BookedPremiums),
    ]);
    let cells = table!("quarter", "The cells of the form", cell in &quarter.rows => {
        table: Value::text(cell.table),
        row: Value::text(cell.row),
        column: Value::text(cell.column),
        amount: cell.amount,
    });
    let body = vec![Block::Overview(as_printed(quarter, at)), row_by_row(cells)];
    Page { title: format!("Quarterly form F.603.01 at {at}"), head: vec![figures], body }
}

fn as_printed(quarter: &Quarter, at: Date) -> Table {
    let columns = Column::ALL.iter().map(|column| format!("{column}\n{}", column.title()));
    let mut table = Table::form(TABLE, format!("{TABLE} ({at})"), columns);
    for &row in Row::ALL {
        let amounts = quarter.rows.iter().filter(|cell| cell.row == row).map(|cell| cell.amount.into());
        table.add_row([Value::text(row), Value::text(row.label())].into_iter().chain(amounts));
    }
    table
}
