//! Puts a table together from its series, and checks that somebody lives to each of its ages.

use rust_decimal::Decimal;

use super::series::{Ages, Series};
use crate::base::calendar::Age;
use crate::input::Faults;
use crate::tariff::{Table, TableRow, Transfers};

/// A profile that ends earlier is that of a cover for a term, or was cut off.
const LEAST_LIFELONG_AGE: Age = 90;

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
    pub transfer: Option<&'a Series>,
    pub transfer_share: Option<&'a Series>,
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
        if let Some(transfer) = self.transfer {
            self.fill_transfers(&mut table, ages, transfer, &mut faults);
        }
        if let Some(shares) = self.transfer_share {
            let shares = shares.over(ages, Some(Decimal::ONE), &mut faults);
            for (row, share) in table.rows.iter_mut().zip(shares) {
                row.transfers.share = share;
            }
        }
        faults.or(table)
    }

    /// Signs that a column was cut off. `is_end_stated` tells that the basis names its last age itself.
    pub fn doubts(&self, ages: Ages, is_end_stated: bool) -> Vec<String> {
        let mut doubts = Vec::new();
        let decrements = match self.decrements {
            Decrements::Rates { mortality, .. } => {
                // Nobody outlives the last age, whatever its rate.
                let before_last = Ages { last: ages.last - 1, ..ages };
                doubts.extend(mortality.doubt_of_zeros(before_last));
                mortality
            }
            Decrements::Survivors(survivors) => survivors,
        };
        let last = ages.last;
        let further = decrements.ages().last;
        if !is_end_stated && last < LEAST_LIFELONG_AGE && last < further {
            let cause = format!(
                "ends at age {last}, and the basis with it, although the decrements reach {further}; \
                 if that is meant, say last_age = {last}"
            );
            doubts.push(self.profile.fault(last, cause).to_string());
        }
        doubts
    }

    /// After the lapses, of which they are a part.
    fn fill_transfers(&self, table: &mut Table, ages: Ages, transfer: &Series, faults: &mut Faults) {
        let rates = transfer.over(ages, Some(Decimal::ZERO), faults);
        if !faults.is_empty() {
            return;
        }
        for ((age, row), rate) in table.rows_mut().zip(rates) {
            // Where a published table closes with q = 1, nobody is left to lapse or transfer.
            if rate.is_zero() || row.mortality == Decimal::ONE {
                continue;
            }
            if let Decrements::Survivors(_) = self.decrements {
                faults
                    .push(transfer.fault(age, "w_transfer is a part of w, so it needs q and w in place of survivors"));
                return;
            }
            if rate > row.lapse {
                let cause = format!("w_transfer is {rate} at age {age}, but it is a part of w, which is {}", row.lapse);
                faults.push(transfer.fault(age, cause));
            }
            row.transfers = Transfers { rate, ..row.transfers };
        }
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
