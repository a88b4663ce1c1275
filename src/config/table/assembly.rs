//! Puts a table together from its series, and checks that somebody lives to each of its ages.

use rust_decimal::Decimal;

use super::series::{Ages, Series};
use crate::input::Faults;
use crate::tariff::{Table, TableRow};

/// How a table says who leaves (Ausscheideordnung).
pub enum Decrements<'a> {
    Rates { mortality: &'a Series, lapse: &'a Series },
    Survivors(&'a Series),
}

/// Enough series for a table.
pub struct Assembly<'a> {
    pub decrements: Decrements<'a>,
    pub profile: &'a Series,
    pub zillmer: Option<&'a Series>,
}

impl Assembly<'_> {
    pub fn table(&self, ages: Ages) -> Result<Table, Faults> {
        let mut faults = Faults::default();
        let profiles = self.profile.over(ages, None, &mut faults);
        let rows = profiles.into_iter().map(|profile| TableRow { profile, ..TableRow::default() }).collect();
        let mut table = Table { first_age: ages.first, rows };
        if let Some(zillmer) = self.zillmer {
            let months = zillmer.over(ages, Some(Decimal::ZERO), &mut faults);
            for (row, months) in table.rows.iter_mut().zip(months) {
                row.zillmer_months = months;
            }
        }
        match self.decrements {
            Decrements::Rates { mortality, lapse } => {
                fill_from_rates(&mut table, ages, mortality, lapse, &mut faults);
                check_survival(&table, mortality, &mut faults);
            }
            Decrements::Survivors(survivors) => fill_from_survivors(&mut table, ages, survivors, &mut faults),
        }
        faults.or(table)
    }
}

fn fill_from_rates(table: &mut Table, ages: Ages, mortality: &Series, lapse: &Series, faults: &mut Faults) {
    for (row, rate) in table.rows.iter_mut().zip(mortality.over(ages, None, faults)) {
        row.mortality = rate;
    }
    for (row, rate) in table.rows.iter_mut().zip(lapse.over(ages, None, faults)) {
        row.lapse = rate;
    }
    // Published tables close with q = 1, whatever the lapse table beside them says.
    if let Some(last) = table.rows.last_mut()
        && last.mortality == Decimal::ONE
        && mortality.file() != lapse.file()
    {
        last.lapse = Decimal::ZERO;
    }
}

fn check_survival(table: &Table, mortality: &Series, faults: &mut Faults) {
    for (age, row) in (table.first_age..).zip(&table.rows) {
        if row.survival() < Decimal::ZERO {
            let leaving = row.mortality + row.lapse;
            faults.push(mortality.fault(age, format!("q + w is {leaving} at age {age}, which is above 1")));
        } else if age < table.last_age() && row.survival() < TableRow::LEAST_SURVIVAL {
            let cause = format!("q + w leaves nobody after age {age}, but the table goes on; last_age ends it");
            faults.push(mortality.fault(age, cause));
        }
    }
}

fn fill_from_survivors(table: &mut Table, ages: Ages, survivors: &Series, faults: &mut Faults) {
    let living = survivors.over(ages, None, faults);
    if !faults.is_empty() {
        return;
    }
    for ((age, row), &[at_start, at_end]) in table.rows_mut().zip(living.array_windows()) {
        if at_end > at_start || at_end <= at_start * TableRow::LEAST_SURVIVAL {
            faults.push(survivors.fault(age + 1, "survivors must not rise with age, nor reach zero"));
        } else {
            row.mortality = Decimal::ONE - at_end / at_start;
        }
    }
}
