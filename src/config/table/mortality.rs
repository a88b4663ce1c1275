//! A published table of mortality, read apart from any basis.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::quantity::MORTALITY;
use super::series::{Ages, Series};
use crate::base::calendar::Age;
use crate::input::{Fault, Faults, Hints, Source};
use crate::tariff::Sex;

/// The probabilities of death for these ages from a published table. Above its end its last value holds.
pub fn read_mortality(
    source: &Source,
    hints: &Hints,
    column: Option<&str>,
    sex: Option<Sex>,
    ages: RangeInclusive<Age>,
) -> Result<Vec<Decimal>, Faults> {
    let first = *ages.start();
    let last = *ages.end();
    let Some(series) = Series::read(source, hints, &MORTALITY, column, sex)? else {
        let title = column.unwrap_or(MORTALITY.key);
        return Err(Fault::new(&source.name, format!("has no column {title:?}")).at(1).into());
    };
    let last_published = last.min(series.ages().last).max(first);
    let mut faults = Faults::default();
    let mut values = series.over(Ages { first, last: last_published }, None, &mut faults);
    if let Some(&last_value) = values.last() {
        values.resize((last - first + 1) as usize, last_value);
    }
    faults.or(values)
}
