//! Observed claims by year and age.

use std::ops::RangeInclusive;

use rust_decimal::{Decimal, dec};

use super::{Fault, Faults, Hints, NumberColumn, NumberRow, NumberTable, Source, Unit, whole};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::review::trigger::Observation;
use crate::tariff::Sex;

const MOST_EXPOSURE: Decimal = dec!(100_000_000);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Age,
    Exposure,
    Claims,
    Year,
    RiskLoadings,
    Duration,
    Sex,
}

const COLUMNS: [NumberColumn<'_, Column>; 7] = [
    NumberColumn::new(Column::Age, &["age", "alter", "x"], Unit::Plain),
    NumberColumn::new(Column::Exposure, &["exposure", "bestand", "mittlererbestand", "lx", "personen"], Unit::Plain),
    NumberColumn::new(Column::Claims, &["claims", "schaden", "schaeden", "leistungen"], Unit::Euros),
    NumberColumn::new(Column::Year, &["year", "jahr", "beobachtungsjahr"], Unit::Plain),
    NumberColumn::new(
        Column::RiskLoadings,
        &["riskloadings", "riskloading", "risikozuschlaege", "risikozuschlag"],
        Unit::Euros,
    ),
    NumberColumn::new(Column::Duration, &["duration", "dauer", "versicherungsdauer"], Unit::Plain),
    NumberColumn::of_words(Column::Sex, &["sex", "geschlecht"], Sex::SPELLINGS),
];

impl Column {
    fn is_needed(self, needs_year: bool) -> bool {
        match self {
            Self::Age | Self::Exposure | Self::Claims => true,
            Self::Year => needs_year,
            Self::RiskLoadings | Self::Duration | Self::Sex => false,
        }
    }

    fn check(self, value: Decimal) -> Result<(), String> {
        match self {
            Self::Age | Self::Duration => check_whole(value, 0..=limits::AGE),
            Self::Year => check_whole(value, limits::YEARS),
            Self::Exposure => check_number(value, Decimal::ZERO..=MOST_EXPOSURE),
            Self::Claims | Self::RiskLoadings => check_number(value, -limits::ACTUAL..=limits::ACTUAL),
            Self::Sex => Ok(()),
        }
    }
}

fn check_whole(value: Decimal, range: RangeInclusive<i32>) -> Result<(), String> {
    if whole(value).is_some_and(|value| range.contains(&value)) {
        return Ok(());
    }
    Err(format!("{value} is not a whole number from {} to {}", range.start(), range.end()))
}

fn check_number(value: Decimal, range: RangeInclusive<Decimal>) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(format!("{value} is not a number from {} to {}", range.start(), range.end()))
}

/// The rows, and a warning if columns were ignored.
pub fn read_claims(
    source: &Source,
    hints: &Hints,
    needs_year: bool,
) -> Result<(Vec<Observation>, Option<String>), Faults> {
    let table = NumberTable::read(source, hints, &COLUMNS)?;
    check_header(&table, needs_year)?;
    check_rows(&table, needs_year)?;
    let observations = table.rows.iter().map(observation).collect();
    Ok((observations, table.unused_warning()))
}

fn check_header(table: &NumberTable<Column>, needs_year: bool) -> Result<(), Faults> {
    let mut faults = Faults::default();
    for column in COLUMNS {
        if column.key.is_needed(needs_year) && table.title(column.key).is_none() {
            let fault = Fault::new(&table.file, "the header has no such column");
            faults.push(fault.at(table.header_line).in_field(column.name()));
        }
    }
    faults.or(())
}

fn check_rows(table: &NumberTable<Column>, needs_year: bool) -> Result<(), Faults> {
    let mut faults = Faults::default();
    for row in &table.rows {
        for NumberColumn { key, .. } in COLUMNS {
            let checked = match row.get(key) {
                Some(value) => key.check(value),
                None if key.is_needed(needs_year) => Err("is empty".to_owned()),
                None => Ok(()),
            };
            if let Err(cause) = checked {
                faults.push(table.fault(row.line, key, cause));
            }
        }
    }
    faults.or(())
}

/// Of a checked row, in which only cells that are not needed can be empty.
fn observation(row: &NumberRow<Column>) -> Observation {
    let number = |column| row.get(column).unwrap_or(Decimal::ZERO);
    let integer = |column| row.get(column).and_then(whole);
    Observation {
        line: row.line,
        age: integer(Column::Age).unwrap_or(0),
        exposure: number(Column::Exposure),
        claims: number(Column::Claims).saturating_sub(number(Column::RiskLoadings)),
        year: integer(Column::Year).unwrap_or(0),
        duration: integer(Column::Duration),
        sex: integer(Column::Sex).map(|place| Sex::ALL[place as usize]),
    }
}
