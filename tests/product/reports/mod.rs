//! The reports, against figures that are counted from the events or come from other commands.

mod counted;
mod gains;
mod portfolio;
mod trustee;
mod whole_and_sealed;

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use crate::support::Site;

/// A row of a CSV file, by the titles of its columns.
type Row = BTreeMap<String, String>;

fn rows(site: &Site, path: &str) -> Vec<Row> {
    csv::Reader::from_path(site.path(path)).unwrap().into_deserialize().map(Result::unwrap).collect()
}

#[track_caller]
fn number(row: &Row, column: &str) -> Decimal {
    row[column].parse().unwrap_or_else(|_| panic!("{column} is no number in {row:?}"))
}

/// Runs `report`, and gives its CSV file, which must have these columns.
#[track_caller]
fn report(site: &Site, arguments: &str, columns: &str) -> Vec<Row> {
    site.ok(&format!("report {arguments} --out report.csv"));
    assert_eq!(site.read("report.csv").lines().next(), Some(columns));
    rows(site, "report.csv")
}

fn add_to_year(site: &Site, year: i32, text: &str) {
    let path = format!("config/years/{year}.toml");
    site.write(&path, site.read(&path) + text);
}
