//! Actual against expected deaths and lapses, by age.

use crate::base::calendar::Age;
use crate::base::keyword::{By, Keyword};
use crate::filings::gains::{Decrement, Experience, Gains};
use crate::report::chart::StepChart;
use crate::report::{Table, Value, label};

/// Single ages would show little but chance.
const AGES_PER_BAND: Age = 5;

/// Absent if no cover has a table.
pub fn chart(gains: &Gains, decrement: Decrement) -> Option<StepChart> {
    let is_exposed = |experience: &By<Decrement, Experience>| !experience[decrement].expected_covers.cents().is_zero();
    let mut ages = gains.by_age.iter().filter(|(_, experience)| is_exposed(experience)).map(|(&age, _)| age);
    let youngest = ages.next()?;
    let oldest = ages.next_back().unwrap_or(youngest);
    let bands = (youngest / AGES_PER_BAND..=oldest / AGES_PER_BAND).map(|band| band * AGES_PER_BAND);
    let in_band = |first: Age| {
        let mut sum = Experience::default();
        gains.by_age.range(first..first + AGES_PER_BAND).for_each(|(_, experience)| sum += experience[decrement]);
        sum
    };
    let names = bands.clone().map(|first| format!("{first}–{}", first + AGES_PER_BAND - 1));
    let title = format!("{} by age, in covers with a reserve", label(decrement.name()));
    let expected = bands.clone().map(|first| Some(in_band(first).expected_covers.euros()));
    let actual = bands.map(|first| Some(in_band(first).actual_covers.into()));
    Some(StepChart::lines(&title, "Tariff age", names).with("Expected", expected).with("Actual", actual))
}

pub fn table(gains: &Gains) -> Table {
    let columns = ["age", "decrement", "expected_covers", "actual_covers", "calculated", "actual"];
    let mut table = Table::new("by_age", "Deaths and lapses by tariff age, without external blocks", columns);
    for &decrement in Decrement::ALL {
        for (&age, experience) in &gains.by_age {
            let Experience { expected_covers, actual_covers, inherited, released } = experience[decrement];
            table.add_row([
                age.into(),
                Value::word(decrement),
                expected_covers.cents().euros().into(),
                actual_covers.into(),
                inherited.cents().into(),
                released.cents().into(),
            ]);
        }
    }
    table
}
