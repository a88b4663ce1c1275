//! Observed claims by year and age.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rust_decimal::{Decimal, dec};

use super::{Fault, Faults, Hints, NumberColumn, NumberRow, NumberTable, Request, Source, Unit, whole};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::names::TariffCode;
use crate::review::trigger::Observation;
use crate::tariff::Sex;

const MOST_EXPOSURE: Decimal = dec!(100_000_000);

pub struct ClaimsFile {
    pub rows: Vec<Observation>,
    pub warnings: Vec<String>,
}

/// Whether each row must give its year.
#[derive(Clone, Copy, PartialEq)]
pub enum YearColumn {
    Needed,
    Optional,
}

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
    NumberColumn::of_ages(Column::Age, &["age", "alter", "x"]),
    NumberColumn::of_sums(
        Column::Exposure,
        &["exposure", "bestand", "mittlererbestand", "lx", "personen"],
        Unit::Plain,
    ),
    NumberColumn::of_sums(Column::Claims, &["claims", "schaden", "schaeden", "leistungen"], Unit::Euros),
    NumberColumn::of_years(Column::Year, &["year", "jahr", "beobachtungsjahr"]),
    NumberColumn::of_sums(
        Column::RiskLoadings,
        &["riskloadings", "riskloading", "risikozuschlaege", "risikozuschlag"],
        Unit::Euros,
    ),
    NumberColumn::new(Column::Duration, &["duration", "dauer", "versicherungsdauer"], Unit::Plain),
    NumberColumn::of_words(Column::Sex, &["sex", "geschlecht"], Sex::SPELLINGS),
];

impl Column {
    fn is_needed(self, year_column: YearColumn) -> bool {
        match self {
            Self::Age | Self::Exposure | Self::Claims => true,
            Self::Year => year_column == YearColumn::Needed,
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

/// Of a file with several tariffs, only the rows of `tariff`.
pub fn read_claims(
    source: &Source,
    hints: &Hints,
    year_column: YearColumn,
    tariff: Option<&TariffCode>,
) -> Result<ClaimsFile, Faults> {
    let mut table = NumberTable::read(source, hints, &Request { columns: &COLUMNS, kindred: &[], tariff })?;
    check_header(&table, year_column)?;
    let all_rows = table.rows.len();
    table.keep_rows_of(tariff)?;
    table.check_open_ages(Column::Age)?;
    check_rows(&table, year_column)?;
    let mut warnings = table.all_warnings();
    let file = &table.file;
    if table.rows.len() < all_rows {
        warnings.push(format!("{file}: left out the {} rows of other tariffs", all_rows - table.rows.len()));
    }
    if let Some(age) = table.rows.iter().filter(|row| row.has_open_age).find_map(|row| row.get(Column::Age)) {
        warnings.push(format!("{file}: all persons of {age} and older count as aged {age}"));
    }
    let rows: Vec<_> = table.rows.iter().map(observation).collect();
    warnings.extend(pooling_warning(file, &rows));
    Ok(ClaimsFile { rows, warnings })
}

/// Late claims have rows of their own, but so have totals, other tariffs and a file that was joined twice.
fn pooling_warning(file: &str, rows: &[Observation]) -> Option<String> {
    let mut first_lines = BTreeMap::new();
    let mut repeats = rows.iter().filter_map(|row| {
        let first = *first_lines.entry((row.year, row.age, row.duration, row.sex)).or_insert(row.line);
        (first != row.line).then(|| format!("line {}: is for the same year and age as line {first}", row.line))
    });
    let first = repeats.next()?;
    let count = repeats.count() + 1;
    Some(format!(
        "{file}, {first}; such rows are added up ({count} in all), so none may be a total or another tariff's"
    ))
}

fn check_header(table: &NumberTable<Column>, year_column: YearColumn) -> Result<(), Faults> {
    let mut faults = Faults::default();
    for column in COLUMNS {
        if column.key.is_needed(year_column) && table.title(column.key).is_none() {
            let fault = Fault::new(&table.file, "the header has no such column");
            faults.push(fault.at(table.header_line).in_field(column.name()));
        }
    }
    faults.or(())
}

fn check_rows(table: &NumberTable<Column>, year_column: YearColumn) -> Result<(), Faults> {
    let mut faults = Faults::default();
    for row in &table.rows {
        for NumberColumn { key, .. } in COLUMNS {
            let checked = match row.get(key) {
                Some(value) => key.check(value),
                None if key.is_needed(year_column) => Err("is empty".to_owned()),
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
        risk_loadings: number(Column::RiskLoadings),
        year: integer(Column::Year).unwrap_or(0),
        duration: integer(Column::Duration),
        sex: integer(Column::Sex).map(|place| Sex::ALL[place as usize]),
    }
}
