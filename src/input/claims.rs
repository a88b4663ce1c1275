//! Observed claims by year and age.

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, dec};

use super::{Fault, Faults, Hints, NumberColumn, NumberTable, Source, Unit};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::review::trigger::Observation;
use crate::tariff::Sex;

const COLUMNS: [NumberColumn<'_>; 7] = [
    NumberColumn::new(&["age", "alter", "x"], Unit::Plain),
    NumberColumn::new(&["exposure", "bestand", "mittlererbestand", "lx", "personen"], Unit::Plain),
    NumberColumn::new(&["claims", "schaden", "schaeden", "leistungen"], Unit::Euros),
    NumberColumn::new(&["year", "jahr", "beobachtungsjahr"], Unit::Plain),
    NumberColumn::new(&["riskloadings", "riskloading", "risikozuschlaege", "risikozuschlag"], Unit::Euros),
    NumberColumn::new(&["duration", "dauer", "versicherungsdauer"], Unit::Plain),
    NumberColumn { words: Some(Sex::SPELLINGS), ..NumberColumn::new(&["sex", "geschlecht"], Unit::Plain) },
];
const MOST_EXPOSURE: Decimal = dec!(100_000_000);

/// The rows, and a warning if columns were ignored.
pub fn read_claims(
    source: &Source,
    hints: &Hints,
    needs_year: bool,
) -> Result<(Vec<Observation>, Option<String>), Faults> {
    let (table, mut faults) = (NumberTable::read(source, hints, &COLUMNS)?, Faults::default());
    let needed = 3 + usize::from(needs_year);
    for column in (0..needed).filter(|&column| table.titles[column].is_none()) {
        faults.push(
            Fault::new(&table.file, "the header has no such column")
                .at(table.header_line)
                .in_field(COLUMNS[column].names[0]),
        );
    }
    let mut faults = faults.or(Faults::default())?;
    let (ages, years) =
        (Decimal::ZERO..=limits::AGE.into(), Decimal::from(*limits::YEARS.start())..=(*limits::YEARS.end()).into());
    let amounts = -limits::ACTUAL..=limits::ACTUAL;
    let ranges = [
        (&ages, true),
        (&(Decimal::ZERO..=MOST_EXPOSURE), false),
        (&amounts, false),
        (&years, true),
        (&amounts, false),
        (&ages, true),
    ];
    let mut rows = Vec::new();
    for (line, row) in &table.rows {
        for (column, (range, is_whole)) in ranges.iter().enumerate() {
            match row[column] {
                None if column < needed => faults.push(table.fault(*line, column, "is empty")),
                Some(value) if !range.contains(&value) || (*is_whole && !value.is_integer()) => {
                    let kind = if *is_whole { "a whole number" } else { "a number" };
                    faults.push(table.fault(
                        *line,
                        column,
                        format!("{value} is not {kind} from {} to {}", range.start(), range.end()),
                    ));
                }
                _ => {}
            }
        }
        let (number, whole) = (|column: usize| row[column].unwrap_or_default(), |column: usize| row[column]?.to_i32());
        rows.push(Observation {
            line: *line,
            age: whole(0).unwrap_or_default(),
            exposure: number(1),
            claims: number(2).saturating_sub(number(4)),
            year: whole(3).unwrap_or_default(),
            duration: whole(5),
            sex: whole(6).map(|place| Sex::ALL[place as usize]),
        });
    }
    faults.or((rows, table.unused_warning()))
}
