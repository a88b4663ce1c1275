//! The state that an opening balance carries must agree with itself.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Date, tariff_age};
use crate::base::keyword::Keyword;
use crate::cover::{Field, Record, StandbyKind};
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
    review.require_after(Field::FullCoverSince, Field::BirthDate, birth);
    review.ages(birth);
    review.portability(entry);
    review.reduction(entry);
    review.standby(entry);
    review.require_after(Field::OptionsSince, Field::EntryDate, entry);
    if record.get(Field::NetPremium).is_some() && review.states(Field::MonthlyPremium) {
        review.refuse(Field::NetPremium, "stands for a negative gross premium, so monthly_premium must be 0");
    }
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

    /// An amount of zero states nothing, since extracts fill empty columns with it.
    fn states(&self, field: Field) -> bool {
        self.record.get(field).is_some() && self.record.number(field) != Some(Decimal::ZERO)
    }

    fn ages(&mut self, birth: Date) {
        let attained = Decimal::from(tariff_age(birth, self.effective.year()));
        for field in [Field::FirstEntryAge, Field::EntryAge, Field::PortableEntryAge] {
            if self.record.number(field).is_some_and(|age| age > attained) {
                self.refuse(field, "lies above the person's tariff age");
            }
        }
    }

    fn standby(&mut self, entry: Date) {
        use StandbyKind as K;
        self.require_after(Field::StandbySince, Field::EntryDate, entry);
        self.require_kind(Field::StandbySince, K::ALL);
        self.require_kind(Field::StandbyTariff, &[K::Partial, K::Emergency]);
        self.require_kind(Field::StandbyPremium, &[K::Partial]);
        self.require_kind(Field::StandbyBasis, &[K::Partial]);
        self.require_kind(Field::CarriedReserve, &[K::Risk, K::Emergency, K::Dormant]);
        for field in [Field::OptionsSince, Field::TemporaryDiscount] {
            if self.states(field) && self.states(Field::Kind) {
                self.refuse(field, "contradicts kind, since a standby ends options and discounts");
            }
        }
    }

    fn require_kind(&mut self, field: Field, kinds: &[StandbyKind]) {
        let has_kind = self.record.word(Field::Kind).is_some_and(|kind| kinds.contains(&kind));
        if self.states(field) && !has_kind {
            let names: Vec<_> = kinds.iter().map(|kind| kind.name()).collect();
            self.refuse(field, format!("needs the kind {}", names.join(" or ")));
        }
    }

    fn portability(&mut self, entry: Date) {
        self.require_after(Field::PortableSince, Field::EntryDate, entry);
        let stated = self.record.date(Field::PortableSince);
        if stated.unwrap_or(entry).year() < FIRST_PORTABLE_YEAR {
            self.refuse_portable_state(stated);
        }
        let basic_years = Decimal::from(entry.year())..=self.effective.year().into();
        if self.record.number(Field::BasicTariffReserveYear).is_some_and(|year| !basic_years.contains(&year)) {
            let earlier = Field::EntryDate;
            self.refuse(Field::BasicTariffReserveYear, format!("must lie between {earlier} and the effective date"));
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
            if self.states(field) {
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
