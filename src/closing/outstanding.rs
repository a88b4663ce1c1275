//! What a period's accruals have beyond those that are in the books.

use std::collections::BTreeMap;

use chrono::Datelike;

use super::journal::{Journal, Line};
use crate::base::calendar::{Date, Year, year_end};
use crate::base::money::Cents;

const TEXT: &str = "Accruals, less those booked";

impl Journal {
    /// One line for each year and account, on the year's last day up to `to`.
    pub fn less(&self, booked: &Self, to: Date) -> Self {
        let mut credits = BTreeMap::<Year, BTreeMap<&str, Cents>>::new();
        let ours = self.lines.iter().map(|line| (line, line.net_credit()));
        let theirs = booked.lines.iter().map(|line| (line, -line.net_credit()));
        for (line, credit) in ours.chain(theirs) {
            *credits.entry(line.date.year()).or_default().entry(&line.account).or_default() += credit;
        }
        let mut lines = Vec::new();
        for (year, accounts) in credits {
            let outstanding = accounts.into_iter().filter(|(_, credit)| !credit.is_zero());
            lines.extend(outstanding.map(|(account, credit)| Line {
                date: year_end(year).min(to),
                account: account.to_owned(),
                debit: (credit < Cents::ZERO).then_some(-credit),
                credit: (credit > Cents::ZERO).then_some(credit),
                text: TEXT.to_owned(),
            }));
        }
        Self { lines }
    }
}
