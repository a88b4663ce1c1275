//! The results by tariff and source.

use super::results::{by_tariff, level, marked, of_source, sum, tariff_of};
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::filings::gains::{Gains, OtherPart, Row, Source};
use crate::report::{Table, Value, label, table};

/// The report's CSV file.
pub fn all_rows(gains: &Gains) -> Table {
    table!("gains", "Calculated and actual amounts by tariff and source", row in &gains.rows => {
        tariff: tariff_of(row),
        source: Value::word(row.source),
        calculated: row.calculated,
        actual: marked(row.actual, row.is_share),
        result: marked(row.result, row.is_share),
    })
}

pub fn results(gains: &Gains) -> Table {
    let columns = ["tariff"].into_iter().chain(Source::ALL.iter().map(|source| source.name())).chain(["total"]);
    let mut table = Table::new("results", "Result by tariff and source", columns);
    for rows in by_tariff(gains) {
        let result = |&source| find(rows, source).map(|row| marked(row.result, row.is_share)).into();
        let total = marked(sum(rows), rows.iter().any(|row| row.is_share));
        let name = rows.first().map(tariff_of).into();
        table.add_row([name].into_iter().chain(Source::ALL.iter().map(result)).chain([total]));
    }
    let totals = Source::ALL.iter().map(|&source| sum(of_source(gains, source)).into());
    table.add_strong_row(["Total".into()].into_iter().chain(totals).chain([gains.surplus.into()]));
    table
}

fn find(rows: &[Row], source: Source) -> Option<&Row> {
    rows.iter().find(|row| row.source == source)
}

/// Only from the tariffs' own figures.
pub fn levels(gains: &Gains) -> Table {
    let own = |rows, source| find(rows, source).filter(|row| !row.is_share).and_then(level);
    let sources = [Source::Claims, Source::Deaths, Source::Lapses];
    let known = by_tariff(gains).filter(|rows| sources.iter().any(|&source| own(rows, source).is_some()));
    table!("levels", "Actual over calculated: more claims are a loss, and more from deaths or lapses is a gain", rows in known => {
        tariff: rows.first().map(tariff_of),
        claims: Value::percent(own(rows, Source::Claims)),
        deaths: Value::percent(own(rows, Source::Deaths)),
        lapses: Value::percent(own(rows, Source::Lapses)),
    })
}

pub fn other(gains: &Gains) -> Table {
    let parts = OtherPart::ALL.iter().map(|part| part.name());
    let columns = ["tariff"].into_iter().chain(parts).chain(["total"]);
    let mut table = Table::new("other", "What a tariff's other result consists of", columns);
    for (tariff, parts) in &gains.other {
        let total: Cents = parts.values().copied().sum();
        table.add_row([tariff.into()].into_iter().chain(parts.values().copied().chain([total]).map(Value::Money)));
    }
    table
}

pub fn unallocated(gains: &Gains) -> Table {
    table!("unallocated", "What the other result of no tariff consists of", line in &gains.unallocated => {
        item: label(line.item),
        result: line.amount,
    })
}
