//! A cover's figures on any day: its balance accrues by the day from one year-end to the next.

use chrono::Datelike;

use super::balance::Balance;
use super::observer::Context;
use super::state::{Cover, Status};
use crate::base::calendar::{Age, Date, days_in};
use crate::base::money::Cents;

/// All that a valuation needs of a cover. It stays the same from one change of the cover to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    /// The tariff's place in the rules.
    pub tariff: usize,
    pub status: Status,
    pub age: Age,
    pub payable: Cents,
    pub surcharge: Cents,
    pub shortfall: Cents,
    /// The day of the year on which accrual starts: 1, or the day of this year's entry.
    pub first_day: u32,
    /// It came by an opening balance of this year, so the day is 31 December.
    pub migrated: bool,
    pub begin: Balance,
    /// The balance on the coming 31 December, if no further event came and the cover stayed.
    pub end: Balance,
}

impl Position {
    /// The days accrued by the end of `day`, and the days over which accrual runs.
    pub fn accrued_days(&self, day: Date) -> (u32, u32) {
        let skipped = self.first_day - 1;
        (day.ordinal() - skipped, days_in(day.year()) - skipped)
    }

    pub fn balance_on(&self, day: Date) -> Balance {
        let (elapsed, span) = self.accrued_days(day);
        self.begin.zip_with(self.end, |begin, end| begin.towards(end, elapsed, span))
    }
}

impl<'a> Cover<'a> {
    /// An observer sees the steps that lead to the expected year-end.
    pub fn position(&self, cx: &mut Context<'a, '_>) -> Position {
        let (premium, first_day) = (self.premium(cx.rules), self.first_event.effective);
        Position {
            tariff: self.tariff().index,
            status: self.status(),
            age: self.age(),
            payable: premium.payable(),
            surcharge: premium.surcharge,
            shortfall: premium.shortfall(),
            first_day: if first_day.year() == self.year { first_day.ordinal() } else { 1 },
            migrated: self.is_just_migrated(),
            begin: self.begin,
            end: self.closed.unwrap_or_else(|| self.clone().close_year(cx)),
        }
    }
}
