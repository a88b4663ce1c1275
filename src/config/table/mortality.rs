//! A published table of mortality, read apart from any basis.

use std::ops::RangeInclusive;

use super::quantity::MORTALITY;
use super::series::{Ages, Reader, Series};
use crate::base::calendar::Age;
use crate::input::{Fault, Faults, Hints, Source};
use crate::review::trigger::NewestMortality;

pub struct MortalityFile {
    pub newest: NewestMortality,
    pub warnings: Vec<String>,
}

/// The probabilities of death for a basis's ages. The table must have no gap, but may end a few ages early.
pub fn read_mortality(
    source: &Source,
    hints: &Hints,
    column: Option<&str>,
    reader: Reader<'_>,
    ages: RangeInclusive<Age>,
) -> Result<MortalityFile, Faults> {
    let first = *ages.start();
    let last = *ages.end();
    let Some(series) = Series::read(source, hints, &MORTALITY, column, reader)? else {
        let title = column.unwrap_or(MORTALITY.key);
        return Err(Fault::new(&source.name, format!("has no column {title:?}")).at(1).into());
    };
    let published = series.ages();
    let least_last = NewestMortality::least_last_age(last);
    let mut faults = Faults::default();
    if published.first > first {
        let cause = format!("begins at age {}, but the basis begins at {first}", published.first);
        faults.push(series.fault(published.first, cause));
    }
    if published.last < least_last {
        let cause = format!("ends at age {}, but must reach {least_last} for this basis", published.last);
        faults.push(series.fault(published.last, cause));
    }
    let used = Ages { first: first.clamp(published.first, published.last), last: last.min(published.last) };
    let rates = series.over(used, None, &mut faults);
    let newest = NewestMortality { first_age: used.first, rates };
    let warnings = series.warnings().iter().cloned().chain(series.doubt_of_zeros(used)).collect();
    faults.or(MortalityFile { newest, warnings })
}
