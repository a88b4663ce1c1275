//! What happened to one person's covers in the year.

use std::ops::RangeInclusive;

use super::headings::{Business, Row};
use crate::base::calendar::{Date, Year, completed_years, day_after};
use crate::base::money::Cents;
use crate::base::names::CoverId;
use crate::cover::{Cause, Cover, ExitReason, Heading, Observer, Step};
use crate::tariff::{FormColumn, NotesKind, Rules};

/// A lapse before so many completed years is an early one.
const EARLY_YEARS: i32 = 2;

/// A cover in force, as the form sees it.
#[derive(Clone, Copy, PartialEq)]
pub struct Slot {
    pub column: FormColumn,
    pub notes_kind: NotesKind,
    pub group: bool,
    pub beihilfe: bool,
    pub payable: Cents,
    pub surcharge: Cents,
}

impl Slot {
    pub fn of(cover: &Cover<'_>, rules: &Rules) -> Self {
        let premium = cover.premium(rules);
        let Heading { column, group, beihilfe } = cover.heading();
        Self {
            column,
            notes_kind: cover.notes_kind(),
            group,
            beihilfe,
            payable: premium.payable,
            surcharge: premium.surcharge,
        }
    }

    /// In F.230.
    pub fn is_in_total_of_persons(&self) -> bool {
        Business::All.counts(self.column)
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
pub struct Diary<'r> {
    year: Year,
    rules: &'r Rules,
    /// They give the covers their places.
    ids: Vec<CoverId>,
    pub(super) opening: Vec<Option<Slot>>,
    pub(super) changes: Vec<Change>,
    pub(super) closing: Vec<Option<Slot>>,
}

impl<'r> Diary<'r> {
    pub fn new(year: Year, rules: &'r Rules) -> Self {
        Self { year, rules, ids: Vec::new(), opening: Vec::new(), changes: Vec::new(), closing: Vec::new() }
    }

    /// For a cover whose year has been closed.
    pub fn closing_of(&self, cover: &Cover<'_>) -> Slot {
        let place = self.ids.iter().position(|id| id == cover.id());
        place.and_then(|place| self.closing[place]).unwrap_or_else(|| Slot::of(cover, self.rules))
    }

    /// A cover that is not known yet gets the next one.
    fn place(&mut self, cover: &Cover<'_>) -> usize {
        if let Some(place) = self.ids.iter().position(|id| id == cover.id()) {
            return place;
        }
        self.ids.push(cover.id().clone());
        self.opening.push(None);
        self.closing.push(None);
        self.ids.len() - 1
    }

    fn open(&mut self, cover: &Cover<'_>) {
        let place = self.place(cover);
        self.opening[place] = Some(Slot::of(cover, self.rules));
    }

    fn close(&mut self, cover: &Cover<'_>) {
        let place = self.place(cover);
        self.closing[place] = Some(Slot::of(cover, self.rules));
    }

    fn change(&mut self, cover: &Cover<'_>, cause: Cause) {
        let place = self.place(cover);
        let to = cover.in_force().then(|| Slot::of(cover, self.rules));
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
}

impl Observer for Diary<'_> {
    fn years(&self) -> RangeInclusive<Year> {
        self.year - 1..=self.year
    }

    fn wants_split(&self, _year: Year) -> bool {
        false
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let is_last_year = cover.year < self.year;
        match step {
            Step::Closed(_) if is_last_year => self.open(cover),
            Step::Closed(_) => self.close(cover),
            Step::Changed(cause) if !is_last_year => self.change(cover, cause),
            _ => {}
        }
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
