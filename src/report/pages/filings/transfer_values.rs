//! The transfer values: their sums, and a row for each person.

use std::sync::Arc;

use super::frame::{Page, row_by_row};
use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::filings::transfer_values::{Row, TransferValues};
use crate::report::{Block, Table, Value, label, table};

pub fn page(values: &TransferValues, at: Date) -> Page {
    let [full, care] = &values.lines;
    let figures = Block::figures([
        ("Persons with full cover", full.persons.into()),
        ("Their transfer values", full.transfer_value.into()),
        ("Persons with compulsory care", care.persons.into()),
        ("Their transfer values in it", care.transfer_value.into()),
    ]);
    let lines = table!("lines", "By line", line in &values.lines => {
        line: label(line.line.name()),
        persons: line.persons,
        persons_with_a_value: line.persons_with_a_value,
        from_reserve: line.from_reserve,
        from_surcharge_fund: line.from_surcharge_fund,
        transfer_value: line.transfer_value,
    });
    let columns = ["person", "line", "from_reserve", "from_surcharge_fund", "transfer_value"];
    let rows = Arc::clone(&values.rows);
    let persons = Table::new("transfer_values", "Each person's transfer value (§ 6(2) VVG-InfoV)", columns)
        .long(rows.len(), move |place| cells(&rows[place]));
    let body = vec![Block::Overview(lines), row_by_row(persons)];
    Page { title: format!("Transfer values at {at}"), head: vec![figures], body }
}

fn cells(row: &Row) -> Vec<Value> {
    let Row { person, line, from_reserve, from_surcharge_fund, transfer_value } = row;
    vec![
        person.into(),
        Value::word(*line),
        (*from_reserve).into(),
        (*from_surcharge_fund).into(),
        (*transfer_value).into(),
    ]
}
