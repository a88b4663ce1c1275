//! The comparison of two bases.

use rust_decimal::Decimal;

use crate::base::money::Cents;
use crate::report::chart::StepChart;
use crate::report::{Document, Table, Value, table};
use crate::review::compare::Comparison;

pub fn comparison(comparison: &Comparison) -> Document {
    let title = format!("Two bases of tariff {}", comparison.tariff);
    let mut subtitle = format!("First: {}. Second: {}.", comparison.first_basis, comparison.second_basis);
    if comparison.units != Decimal::ONE {
        subtitle += &format!(" Units: {}.", comparison.units);
    }
    Document::new(title, subtitle)
        .with(premiums_chart(comparison))
        .with(reserves_chart(comparison))
        .with(premiums_table(comparison))
        .with(reserves_table(comparison))
}

fn points(rate: Option<Decimal>) -> Option<Decimal> {
    rate.map(|rate| rate.saturating_mul(Decimal::ONE_HUNDRED))
}

fn premiums_chart(comparison: &Comparison) -> StepChart {
    let rows = &comparison.entry_ages;
    let in_force = format!("Adjusted after {} years", comparison.duration);
    StepChart::lines("Change of the premium, in percent", "Entry age", rows.iter().map(|row| row.entry_age))
        .with("New business", rows.iter().map(|row| points(row.new_business_change)))
        .with(&in_force, rows.iter().map(|row| points(row.in_force_change)))
}

fn premiums_table(comparison: &Comparison) -> Table {
    let duration = comparison.duration;
    let title = format!("Monthly premiums in euros: new business, and covers in force for {duration} years");
    table!("premiums", title, row in &comparison.entry_ages => {
        entry_age: row.entry_age,
        new_before: row.new_business_before,
        new_after: row.new_business_after,
        new_change: Value::percent(row.new_business_change),
        in_force_before: row.in_force_before,
        in_force_after: row.in_force_after,
        in_force_change: Value::percent(row.in_force_change),
    })
}

fn reserves_title(comparison: &Comparison) -> String {
    format!("Reserve after entry at {}, in euros", comparison.curve_entry_age)
}

fn reserves_chart(comparison: &Comparison) -> StepChart {
    let rows = &comparison.reserves;
    let adjusted = format!("Second basis after {} years", comparison.duration);
    StepChart::lines(&reserves_title(comparison), "Tariff age", rows.iter().map(|row| row.age))
        .with("First basis", rows.iter().map(|row| row.first_basis.map(Cents::euros)))
        .with("Second basis", rows.iter().map(|row| row.second_basis.map(Cents::euros)))
        .with(&adjusted, rows.iter().map(|row| row.adjusted.map(Cents::euros)))
}

fn reserves_table(comparison: &Comparison) -> Table {
    table!("reserves", reserves_title(comparison), row in &comparison.reserves => {
        age: row.age,
        first_basis: row.first_basis,
        second_basis: row.second_basis,
        adjusted: row.adjusted,
    })
}
