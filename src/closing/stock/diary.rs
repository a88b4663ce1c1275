//! What happened to one person's covers in the year.

use super::headings::Row;
use crate::base::calendar::{Date, completed_years, day_after};
use crate::base::money::Cents;
use crate::cover::{Cause, Cover, ExitReason, Heading};
use crate::tariff::{FormColumn, Rules};

/// A lapse before so many completed years is an early one.
const EARLY_YEARS: i32 = 2;

/// A cover in force, as the form sees it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Slot {
    pub column: FormColumn,
    pub group: bool,
    pub beihilfe: bool,
    pub payable: Cents,
    pub surcharge: Cents,
}

impl Slot {
    fn of(cover: &Cover<'_>, rules: &Rules) -> Self {
        let premium = cover.premium(rules);
        let Heading { column, group, beihilfe } = cover.heading();
        Self { column, group, beihilfe, payable: premium.payable, surcharge: premium.surcharge }
    }
}

/// Ordered by day, and within a day the exits of the night before come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment {
    /// The first day in the new state.
    day: Date,
    after_exits: bool,
}

pub(super) struct Change {
    pub when: Moment,
    /// Of its cover among the person's.
    pub place: usize,
    pub cause: Cause,
    /// The row, if the person comes or goes by this change.
    pub row: Row,
    pub to: Option<Slot>,
}

/// One person's year. The fold moves one cover after the other, so the changes are put in order afterwards.
#[derive(Default)]
pub struct Diary {
    pub(super) opening: Vec<Option<Slot>>,
    pub(super) changes: Vec<Change>,
    pub(super) closing: Vec<Option<Slot>>,
}

impl Diary {
    fn make_room(&mut self, place: usize) {
        self.opening.resize(self.opening.len().max(place + 1), None);
    }

    pub fn open(&mut self, place: usize, cover: &Cover<'_>, rules: &Rules) {
        self.make_room(place);
        self.opening[place] = Some(Slot::of(cover, rules));
    }

    pub fn change(&mut self, place: usize, cover: &Cover<'_>, cause: Cause, rules: &Rules) {
        self.make_room(place);
        let to = cover.in_force().then(|| Slot::of(cover, rules));
        if cause == Cause::NewYear && to == self.opening[place] {
            return;
        }
        let last_day = cover.end().map_or(cover.today, |end| end.last_day);
        let when = match cause {
            Cause::Exit(_) => Moment { day: day_after(last_day), after_exits: false },
            _ => Moment { day: cover.today, after_exits: true },
        };
        // A layer that a change empties ends with the night before, but after what today has done to it.
        let earlier = self.changes.iter().rfind(|change| change.place == place);
        let when = earlier.map_or(when, |earlier| when.max(earlier.when));
        self.changes.push(Change { when, place, cause: as_in_form(cause), row: row_of(cause, cover, last_day), to });
    }

    pub fn close(&mut self, cover: &Cover<'_>, rules: &Rules) {
        self.closing.push(Some(Slot::of(cover, rules)));
    }
}

/// The form knows a reinstatement as an entry, and the end of a training tariff as a tariff change.
fn as_in_form(cause: Cause) -> Cause {
    match cause {
        Cause::Reinstatement => Cause::Entry,
        Cause::Graduation => Cause::TariffChange,
        other => other,
    }
}

fn row_of(cause: Cause, cover: &Cover<'_>, last_day: Date) -> Row {
    match cause {
        Cause::Entry if cover.contract.newborn => Row::Births,
        Cause::Entry | Cause::Reinstatement => Row::OtherAdditions,
        Cause::Exit(ExitReason::Lapse | ExitReason::Transfer) => {
            let is_early = completed_years(cover.origin.date, last_day) < EARLY_YEARS;
            if is_early { Row::EarlyLapses } else { Row::LaterLapses }
        }
        Cause::Exit(ExitReason::Insurer) => Row::ByInsurer,
        Cause::Exit(ExitReason::Death) => Row::Deaths,
        Cause::Exit(ExitReason::Expiry | ExitReason::Other) => Row::OtherExits,
        Cause::Adjustment => Row::Adjustments,
        Cause::TariffChange | Cause::Merger | Cause::Graduation => Row::Regroupings,
        Cause::Migration | Cause::NewYear | Cause::FundsJoined | Cause::Other => Row::OtherChanges,
        Cause::StartsPaying | Cause::Draw | Cause::NewPrice => Row::OtherChanges,
    }
}
