//! The supervisor's statistics.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::frame::{Page, row_by_row};
use crate::base::calendar::{Age, Year};
use crate::base::keyword::Keyword;
use crate::base::money::ratio;
use crate::filings::statistics::{self, Row, Statistics};
use crate::report::chart::StepChart;
use crate::report::{Block, Table, Value, label, table};

pub fn page(statistics: &Statistics, year: Year) -> Page {
    let rows_of = |table| statistics.rows.iter().filter(move |row| row.table == table);
    let figures = Block::figures([
        ("Persons on 1 January", persons(rows_of(statistics::Table::Deaths)).into()),
        ("Deaths among them", exits(rows_of(statistics::Table::Deaths)).into()),
        ("Lapses, over all groups", exits(rows_of(statistics::Table::Lapses)).into()),
    ]);
    let omitted = table!("omitted", "Covers of 31 December that add no person to insured", (reason, &covers) in statistics.omitted_covers.iter() => {
        reason: label(reason.name()),
        covers: covers,
    });
    let rows = table!("statistics", "Persons and exits by sex and tariff age", row in &statistics.rows => {
        table: Value::word(row.table),
        group: group_of(row),
        sex: Value::word(row.sex),
        age: row.age,
        persons: row.persons,
        exits: row.exits,
    });
    let mut body = Vec::from_iter(chart(statistics).map(Block::from));
    body.extend([Block::Overview(by_group(statistics)), Block::Overview(omitted), row_by_row(rows)]);
    Page { title: format!("Statistics {year} (§ 23 KVAV)"), head: vec![figures], body }
}

/// The groups of `insured` are tariffs.
fn group_of(row: &Row) -> Value {
    if row.table == statistics::Table::Insured { Value::text(&row.group) } else { Value::from(&row.group) }
}

fn persons<'a>(rows: impl Iterator<Item = &'a Row>) -> i64 {
    rows.map(|row| row.persons).sum()
}

/// Absent for rows of `insured`, and without rows.
fn exits<'a>(rows: impl Iterator<Item = &'a Row>) -> Option<i64> {
    rows.filter_map(|row| row.exits).reduce(|sum, exits| sum + exits)
}

fn by_group(statistics: &Statistics) -> Table {
    let groups = statistics.rows.chunk_by(|left, right| left.table == right.table && left.group == right.group);
    let rate = |rows: &[Row]| ratio(exits(rows.iter())?.into(), persons(rows.iter()).into());
    table!("groups", "Each group over all ages", rows in groups => {
        table: rows.first().map(|row| Value::word(row.table)),
        group: rows.first().map(group_of),
        persons: persons(rows.iter()),
        exits: exits(rows.iter()),
        rate: Value::percent(rate(rows)),
    })
}

/// Absent without any exit.
fn chart(statistics: &Statistics) -> Option<StepChart> {
    let by_age = |table| {
        let mut exits = BTreeMap::<Age, i64>::new();
        for row in statistics.rows.iter().filter(|row| row.table == table) {
            *exits.entry(row.age).or_default() += row.exits.unwrap_or(0);
        }
        exits
    };
    let deaths = by_age(statistics::Table::Deaths);
    let lapses = by_age(statistics::Table::Lapses);
    deaths.values().chain(lapses.values()).find(|&&exits| exits > 0)?;
    let ages = *deaths.keys().next()?..=*deaths.keys().next_back()?;
    let series = |exits: &BTreeMap<Age, i64>| {
        Vec::from_iter(ages.clone().map(|age| exits.get(&age).copied().map(Decimal::from)))
    };
    let chart = StepChart::stacked("Exits in the year", "Tariff age", ages.clone());
    Some(chart.with("Deaths", series(&deaths)).with("Lapses, over all groups", series(&lapses)))
}
