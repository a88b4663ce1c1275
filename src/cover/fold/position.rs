//! A cover's figures on any day: its balance accrues by the day from one year-end to the next.

use crate::base::calendar::{Age, Date, accrued};
use crate::base::money::{Cents, Fraction};
use crate::base::names::CoverId;
use crate::base::pack::{packed_keywords, packed_sparsely};
use crate::cover::state::{Balance, Cover, Status};
use crate::tariff::Rules;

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
    /// The day of the year on which accrual starts: 1, or the day on which the cover came in this year.
    pub first_day: u32,
    /// It came by an opening balance of this year, so the day is 31 December.
    pub migrated: bool,
    pub begin: Balance,
    /// The balance on the coming 31 December, if no further event came and the cover stayed.
    pub end: Balance,
}

packed_sparsely!(Position {
    tariff, age, payable, surcharge, begin, end;
    first_day = 1,
    status = Status::Active,
    shortfall = Cents::ZERO,
    migrated = false,
});
packed_keywords!(Status);

#[derive(Clone, Debug, PartialEq)]
pub struct CoverPosition {
    pub cover: CoverId,
    pub position: Position,
}

impl Position {
    /// Its end is still to be set.
    pub(super) fn new(cover: &Cover, rules: &Rules) -> Self {
        let premium = cover.premium(rules);
        Self {
            tariff: cover.tariff().index,
            status: cover.status(),
            age: cover.age(),
            payable: premium.payable,
            surcharge: premium.surcharge,
            shortfall: premium.shortfall,
            first_day: cover.first_accrued_day(),
            migrated: cover.is_just_migrated(),
            begin: cover.begin,
            end: Balance::default(),
        }
    }

    /// From the cover once its year is closed.
    pub(super) fn set_end(&mut self, closed: &Cover, was_free: bool) {
        self.end = closed.closed.unwrap_or_default();
        if was_free {
            // What a child will build once it pays accrues from that day, as for an entrant.
            self.end.tariff_reserve = Cents::ZERO;
        }
    }

    /// The days accrued by the end of `day`, over the days that accrual runs.
    pub fn accrued(&self, day: Date) -> Fraction {
        accrued(self.first_day, day)
    }

    pub fn balance_on(&self, day: Date) -> Balance {
        let accrued = self.accrued(day);
        self.begin.zip_with(self.end, |begin, end| begin.towards(end, accrued))
    }
}
