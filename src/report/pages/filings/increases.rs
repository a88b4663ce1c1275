//! The annex to F.230 on premium increases.

use super::frame::{Page, row_by_row};
use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::filings::increases::Increases;
use crate::report::{Block, Table, Value, label, table};

pub fn page(increases: &Increases, year: Year) -> Page {
    let rows = &increases.rows;
    let figures = Block::figures([
        ("Extra premiums of the year", increases.extra_premiums.into()),
        ("Monthly increase", rows.iter().map(|row| row.monthly_increase).sum::<Cents>().into()),
        ("Number of increases", rows.iter().map(|row| row.covers).sum::<u64>().into()),
    ]);
    let by_day = table!("premium_increases", "By column of F.230 and day", row in rows => {
        column: Value::word(row.column),
        effective: row.effective,
        covers: row.covers,
        monthly_increase: row.monthly_increase,
        months: i64::from(row.months),
        extra_premiums: row.extra_premiums,
    });
    let mut head = vec![figures];
    let body = if rows.is_empty() {
        head.push(Block::Finding(format!("No adjustment has raised a premium in {year}.")));
        vec![row_by_row(by_day)]
    } else {
        vec![Block::Overview(by_column(increases)), by_day.into()]
    };
    Page { title: format!("Premium increases {year}"), head, body }
}

fn by_column(increases: &Increases) -> Table {
    let columns = increases.rows.chunk_by(|left, right| left.column == right.column);
    let mut table = table!("columns", "By column of F.230 (BerVersV Anlage 2, no. 30, note 1)", rows in columns => {
        column: rows.first().map(|row| label(row.column.name())),
        extra_premiums: rows.iter().map(|row| row.extra_premiums).sum::<Cents>(),
    });
    table.add_strong_row(["Total".into(), increases.extra_premiums.into()]);
    table
}
