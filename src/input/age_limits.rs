//! The limits of an adjustment by tariff age.

use rust_decimal::Decimal;

use super::{Fault, Faults, Hints, NumberColumn, NumberRow, NumberTable, Request, Source, Unit, whole, within};
use crate::base::calendar::Age;
use crate::base::limits;
use crate::cover::Limit;
use crate::review::adjust::AgeLimit;

pub struct LimitsFile {
    /// Sorted by age, and without overlaps.
    pub ranges: Vec<AgeLimit>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    FromAge,
    ToAge,
    Euros,
    Rate,
}

const COLUMNS: [NumberColumn<'_, Column>; 4] = [
    NumberColumn::new(Column::FromAge, &["fromage", "vonalter", "altervon", "abalter", "alterab", "von"], Unit::Plain),
    NumberColumn::new(Column::ToAge, &["toage", "bisalter", "alterbis", "bis"], Unit::Plain),
    NumberColumn::new(Column::Euros, &["maxincrease", "hoechsterhoehung", "limit"], Unit::Euros),
    NumberColumn::new(Column::Rate, &["maxincreaserate", "hoechsterhoehungssatz", "limitsatz"], Unit::Rate),
];

struct Row {
    line: u64,
    range: AgeLimit,
}

pub fn read_age_limits(source: &Source, hints: &Hints) -> Result<LimitsFile, Faults> {
    let table = NumberTable::read(source, hints, &Request { columns: &COLUMNS, kindred: &[], tariff: None })?;
    check_header(&table)?;
    let mut faults = Faults::default();
    let mut rows = Vec::new();
    for row in &table.rows {
        match range_of(&table, row) {
            Ok(range) => rows.push(Row { line: row.line, range }),
            Err(fault) => faults.push(fault),
        }
    }
    rows.sort_by_key(|row| row.range.from_age);
    check_overlaps(&table, &rows, &mut faults);
    let warnings = table.all_warnings().into_iter().chain(doubts(&table.file, &rows)).collect();
    faults.or(LimitsFile { ranges: rows.into_iter().map(|row| row.range).collect(), warnings })
}

fn check_header(table: &NumberTable<Column>) -> Result<(), Fault> {
    let fault = |cause| Err(Fault::new(&table.file, cause).at(table.header_line));
    if table.title(Column::ToAge).is_none() {
        return fault("the header has no column to_age");
    }
    if table.title(Column::Euros).is_none() && table.title(Column::Rate).is_none() {
        return fault("the header has neither max_increase nor max_increase_rate");
    }
    if table.rows.is_empty() {
        return fault("has no rows below its header");
    }
    Ok(())
}

/// An empty age leaves that end open, and an empty limit is none.
fn range_of(table: &NumberTable<Column>, row: &NumberRow<Column>) -> Result<AgeLimit, Fault> {
    let fault = |column, cause: String| table.fault(row.line, column, cause);
    let age = |column, open_end: Age| {
        let Some(number) = row.get(column) else { return Ok(open_end) };
        let age = whole(number).filter(|age| (0..=limits::AGE).contains(age));
        age.ok_or_else(|| fault(column, format!("{number} is not a whole age from 0 to {}", limits::AGE)))
    };
    let number = |column, most| {
        let checked = row.get(column).map(|number| within(number, &(Decimal::ZERO..=most)).map(|_| number));
        checked.transpose().map_err(|cause| fault(column, cause))
    };
    let from_age = age(Column::FromAge, 0)?;
    let to_age = age(Column::ToAge, limits::AGE)?;
    if to_age < from_age {
        return Err(fault(Column::ToAge, format!("{to_age} is below the row's first age, {from_age}")));
    }
    let max_increase = number(Column::Euros, limits::AMOUNT)?;
    let max_increase_rate = number(Column::Rate, limits::RISK_LOADING)?;
    Ok(AgeLimit { from_age, to_age, limit: Limit { max_increase, max_increase_rate, discount_until: None } })
}

fn check_overlaps(table: &NumberTable<Column>, sorted: &[Row], faults: &mut Faults) {
    for [earlier, later] in sorted.array_windows() {
        let age = later.range.from_age;
        if age <= earlier.range.to_age {
            let cause = format!("age {age} is also in line {}; both ends of a range belong to it", earlier.line);
            faults.push(table.fault(later.line, Column::FromAge, cause));
        }
    }
}

fn doubts(file: &str, sorted: &[Row]) -> Vec<String> {
    let mut doubts = Vec::new();
    for [earlier, later] in sorted.array_windows() {
        let first = earlier.range.to_age + 1;
        let last = later.range.from_age - 1;
        if first <= last {
            doubts.push(format!("{file}: no row has the ages {first} to {last}, so the file does not limit them"));
        }
    }
    for Row { line, range } in sorted {
        if let Some(rate) = range.limit.max_increase_rate.filter(|rate| *rate > Decimal::ONE) {
            let percent = (rate * Decimal::ONE_HUNDRED).normalize();
            doubts.push(format!(
                "{file}, line {line}: a rate of {rate} is {percent} %; if {rate} % is meant, write that"
            ));
        }
    }
    doubts
}
