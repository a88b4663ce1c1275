//! The three tables, row by row.

use serde::Serialize;

use super::groups::Table;
use super::sums::{Cells, Omitted, StatedSex, Sums};
use crate::base::calendar::Age;
use crate::base::keyword::{By, Keyword};
use crate::filings::assurance::Assurance;
use crate::filings::gathered::Gathered;

#[derive(Serialize)]
pub struct Row {
    pub table: Table,
    pub group: String,
    pub sex: StatedSex,
    pub age: Age,
    pub persons: i64,
    /// Absent in `insured`.
    pub exits: Option<i64>,
}

#[derive(Serialize)]
pub struct Statistics {
    /// The covers of 31 December that add no person to `insured`.
    pub omitted_covers: By<Omitted, i64>,
    pub rows: Vec<Row>,
}

impl Statistics {
    pub fn draw(gathered: &Gathered<Sums>, assurance: &mut Assurance) -> Self {
        let Sums { exits, insured, omitted } = &gathered.sums;
        let of_exits = exits.iter().flat_map(|(group, cells)| rows_of(group.table(), group.name(), cells));
        let of_insured = insured.iter().flat_map(|(tariff, cells)| rows_of(Table::Insured, tariff.as_str(), cells));
        let rows: Vec<_> = of_exits.chain(of_insured).collect();

        let counted: i64 = rows.iter().filter(|row| row.table == Table::Insured).map(|row| row.persons).sum();
        let name = "The insured persons and the covers that add none are the covers on 31 December";
        assurance.check(name, counted + omitted.values().sum::<i64>(), gathered.ledger.covers as i64);
        if rows.iter().any(|row| row.sex == StatedSex::Unknown) {
            assurance.note("The events of some persons name no sex. They stand under unknown.");
        }
        assurance.remark(
            "Deaths and lapses are of those insured on 1 January in tariffs with an ageing reserve, by tariff age. \
             Exits on 31 December count in that year, and in F.230 in the next, so the two differ.",
        );
        assurance.remark("The amounts of claims come from the claims system. External blocks are left out.");
        Self { omitted_covers: omitted.clone(), rows }
    }
}

fn rows_of<'a>(table: Table, group: &'a str, cells: &'a Cells) -> impl Iterator<Item = Row> + 'a {
    cells.iter().map(move |(sex, age, counts)| Row {
        table,
        group: group.to_owned(),
        sex,
        age,
        persons: counts.persons,
        exits: (table != Table::Insured).then_some(counts.exits),
    })
}
