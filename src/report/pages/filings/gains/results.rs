//! Sums of the results, and how they are shown.

use rust_decimal::Decimal;

use crate::base::money::{Cents, ratio};
use crate::filings::gains::{Gains, Row, Source};
use crate::report::Value;

/// Absent if any of them is missing.
pub fn sum<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Option<Cents> {
    rows.into_iter().map(|row| row.result).sum()
}

pub fn of_source(gains: &Gains, source: Source) -> impl Iterator<Item = &Row> {
    gains.rows.iter().filter(move |row| row.source == source)
}

/// Each tariff's rows, and last those of what is unallocated.
pub fn by_tariff(gains: &Gains) -> impl Iterator<Item = &[Row]> {
    gains.rows.chunk_by(|left, right| left.tariff == right.tariff)
}

/// Actual over calculated. A ratio to a negative amount would mislead.
pub fn level(row: &Row) -> Option<Decimal> {
    let actual = row.actual.filter(|_| row.calculated > Cents::ZERO)?;
    ratio(actual.euros(), row.calculated.euros())
}

/// The tariff's code, or the word for what belongs to none.
pub fn tariff_of(row: &Row) -> Value {
    if row.is_unallocated() { Value::from(&row.tariff) } else { Value::text(&row.tariff) }
}

pub fn marked(amount: Option<Cents>, is_share: bool) -> Value {
    amount.map_or(Value::Empty, if is_share { Value::Share } else { Value::Money })
}
