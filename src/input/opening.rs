//! The state that an opening balance carries must agree with itself.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Date, tariff_age};
use crate::cover::{Field, Record};
use crate::tariff::FIRST_PORTABLE_YEAR;

pub struct Contradiction {
    pub field: Field,
    pub cause: String,
}

/// A record that lacks one of its three needed dates is refused for that, and has none.
pub fn contradictions(record: &Record) -> Vec<Contradiction> {
    let dates = [Field::BirthDate, Field::EntryDate, Field::Effective].map(|field| record.date(field));
    let [Some(birth), Some(entry), Some(effective)] = dates else { return Vec::new() };
    let mut review = Review { record, effective, found: Vec::new() };
    review.require_after(Field::EntryDate, Field::BirthDate, birth);
    review.first_entry_age(birth);
    review.portability(entry);
    review.reduction(entry);
    review.found
}

struct Review<'r> {
    record: &'r Record,
    effective: Date,
    found: Vec<Contradiction>,
}

impl Review<'_> {
    fn refuse(&mut self, field: Field, cause: impl Into<String>) {
        self.found.push(Contradiction { field, cause: cause.into() });
    }

    /// If it is given, the day must lie between that of `earlier` and the effective date.
    fn require_after(&mut self, field: Field, earlier: Field, earliest: Date) {
        if self.record.date(field).is_some_and(|day| day < earliest || day > self.effective) {
            self.refuse(field, format!("must lie between {earlier} and the effective date"));
        }
    }

    fn first_entry_age(&mut self, birth: Date) {
        let attained = Decimal::from(tariff_age(birth, self.effective.year()));
        if self.record.number(Field::FirstEntryAge).is_some_and(|age| age > attained) {
            self.refuse(Field::FirstEntryAge, "lies above the person's tariff age");
        }
    }

    fn portability(&mut self, entry: Date) {
        self.require_after(Field::PortableSince, Field::EntryDate, entry);
        let stated = self.record.date(Field::PortableSince);
        if stated.unwrap_or(entry).year() < FIRST_PORTABLE_YEAR {
            self.refuse_portable_state(stated);
        }
        let surcharge_fund = self.record.number(Field::SurchargeFund).unwrap_or(Decimal::ZERO);
        if self.record.number(Field::PortableFund).is_some_and(|fund| fund > surcharge_fund) {
            self.refuse(Field::PortableFund, "is a part of surcharge_fund, and cannot exceed it");
        }
    }

    /// The cover has no transfer value, so nothing of it can be locked or portable.
    fn refuse_portable_state(&mut self, stated_start: Option<Date>) {
        if stated_start.is_some() {
            self.refuse(Field::PortableSince, format!("there are no transfer values before {FIRST_PORTABLE_YEAR}"));
            return;
        }
        for field in [Field::LockedReserve, Field::PortableFund] {
            if self.record.number(field).is_some_and(|amount| !amount.is_zero()) {
                self.refuse(field, format!("needs portable_since, since entry_date lies before {FIRST_PORTABLE_YEAR}"));
            }
        }
    }

    fn reduction(&mut self, entry: Date) {
        let Some(reduced_on) = self.record.date(Field::ReducedOn) else { return };
        self.require_after(Field::ReducedOn, Field::EntryDate, entry);
        self.require_after(Field::NeedEnded, Field::ReducedOn, reduced_on);
        if self.record.date(Field::NeedEnded).is_some() && self.record.flag(Field::InNeed) == Some(true) {
            self.refuse(Field::NeedEnded, "contradicts in_need");
        }
    }
}
