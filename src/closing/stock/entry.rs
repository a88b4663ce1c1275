//! Enters one person's diary into the stock.

use std::borrow::Cow;

use super::diary::{Change, Diary, Slot};
use super::headings::{Business, Row};
use super::sums::Stock;
use crate::base::keyword::{By, Keyword};
use crate::cover::Cause;
use crate::tariff::FormColumn;

/// Whether a cover belongs to a column of persons.
type Within<'a> = &'a dyn Fn(&Slot) -> bool;

fn has_individual(slots: &[Option<Slot>], within: impl Fn(&Slot) -> bool) -> bool {
    slots.iter().flatten().any(|slot| !slot.group && within(slot))
}

fn has_group(slots: &[Option<Slot>], within: impl Fn(&Slot) -> bool) -> bool {
    slots.iter().flatten().any(|slot| slot.group && within(slot))
}

/// A person's changes of one moment, and the covers on both sides of it.
struct Transition<'a> {
    before: &'a [Option<Slot>],
    changes: &'a [Change],
    after: &'a [Option<Slot>],
}

impl Transition<'_> {
    /// The row, if the person comes or goes by this change.
    fn person_row(&self, change: &Change) -> Row {
        let is_new = change.row == Row::OtherAdditions && self.before.iter().all(Option::is_none);
        if is_new { Row::NewPersons } else { change.row }
    }

    /// Note 2 of the form: a cover that is added or given up beside another of its column is a regrouping.
    fn premium_row(&self, change: &Change, column: FormColumn) -> Row {
        match change.cause {
            Cause::Entry if has_individual(self.before, |slot| slot.column == column) => Row::Regroupings,
            Cause::Exit(_) if has_individual(self.after, |slot| slot.column == column) => Row::Regroupings,
            _ => self.person_row(change),
        }
    }

    /// Most change only a premium.
    fn may_move_person(&self) -> bool {
        let heading = |slot: &Option<Slot>| slot.map(|slot| (slot.column, slot.group));
        !self.before.iter().map(heading).eq(self.after.iter().map(heading))
    }

    /// Counts the person under the first change by which they come into a column of persons or leave it.
    fn count_person(&self, rows: &mut By<Row, i64>, within: Within<'_>) {
        let was_in = has_individual(self.before, within);
        let is_in = has_individual(self.after, within);
        if was_in == is_in {
            return;
        }
        let comes_or_goes = |change: &&Change| {
            has_individual(&[self.before[change.place]], within) != has_individual(&[change.to], within)
        };
        if let Some(change) = self.changes.iter().find(comes_or_goes) {
            let row = self.person_row(change);
            rows[row] += if is_in || row.is_exit() { 1 } else { -1 };
        }
    }
}

/// New business, or a rise by a tariff change.
fn is_acquisition(change: &Change, from: Option<Slot>) -> bool {
    let rises = change.to.map(|to| to.payable) > from.map(|from| from.payable);
    rises && matches!(change.cause, Cause::Entry | Cause::TariffChange)
}

impl Diary<'_> {
    /// In the order of time.
    fn each_transition(&mut self, mut visit: impl FnMut(&Transition<'_>)) {
        self.changes.sort_by_key(|change| change.when);
        let mut before = Cow::Borrowed(&self.opening[..]);
        for changes in self.changes.chunk_by(|left, right| left.when == right.when) {
            let mut after = before.to_vec();
            for change in changes {
                after[change.place] = change.to;
            }
            visit(&Transition { before: &before, changes, after: &after });
            before = Cow::Owned(after);
        }
    }

    /// How often the person comes into a column of persons as one who was not insured before (ZE0040).
    pub fn new_persons(&mut self, within: impl Fn(&Slot) -> bool) -> i64 {
        let mut rows = By::default();
        self.each_transition(|transition| transition.count_person(&mut rows, &within));
        rows[Row::NewPersons]
    }
}

impl Stock {
    pub fn enter(&mut self, mut diary: Diary<'_>) {
        self.take_stock(&diary.opening, Row::Opening, Row::GroupOpening);
        self.take_stock(&diary.closing, Row::Closing, Row::GroupClosing);
        for slot in diary.closing.iter().flatten().filter(|slot| slot.column == FormColumn::Full) {
            let row = if slot.beihilfe { Row::Beihilfe } else { Row::NoBeihilfe };
            self.add(row, *slot, 1);
        }
        diary.each_transition(|transition| {
            self.move_premiums(transition);
            if transition.may_move_person() {
                self.each_count(|rows, within| transition.count_person(rows, within));
            }
        });
    }

    fn take_stock(&mut self, slots: &[Option<Slot>], individual: Row, group: Row) {
        if slots.iter().all(Option::is_none) {
            return;
        }
        for slot in slots.iter().flatten() {
            let row = if slot.group { group } else { individual };
            self.add(row, *slot, 1);
        }
        self.each_count(|rows, within| {
            rows[individual] += i64::from(has_individual(slots, within));
            rows[group] += i64::from(has_group(slots, within));
        });
    }

    /// Of group insurance, the form shows no change but what was acquired.
    fn move_premiums(&mut self, transition: &Transition<'_>) {
        let mut now = transition.before.to_vec();
        for change in transition.changes {
            let from = std::mem::replace(&mut now[change.place], change.to);
            let Some(slot) = change.to.or(from) else { continue };
            if is_acquisition(change, from) {
                let row = if slot.group { Row::GroupAcquired } else { Row::Acquired };
                self.add_difference(row, from, change.to);
            }
            // A relief follows its main cover into group insurance, or out of it.
            let leaves = from.filter(|slot| !slot.group);
            let arrives = change.to.filter(|slot| !slot.group);
            self.add_difference(transition.premium_row(change, slot.column), leaves, arrives);
        }
    }

    fn add_difference(&mut self, row: Row, from: Option<Slot>, to: Option<Slot>) {
        let sign = if row.is_exit() { -1 } else { 1 };
        if let Some(from) = from {
            self.add(row, from, -sign);
        }
        if let Some(to) = to {
            self.add(row, to, sign);
        }
    }

    fn add(&mut self, row: Row, slot: Slot, sign: i32) {
        self.premiums[slot.column][row] += slot.payable.times(sign);
        self.surcharges[row] += slot.surcharge.times(sign);
    }

    /// Calls `count` with each column of persons, and a test for the covers that belong to it.
    fn each_count(&mut self, mut count: impl FnMut(&mut By<Row, i64>, Within<'_>)) {
        for &column in FormColumn::ALL {
            count(&mut self.persons[column], &|slot| slot.column == column);
        }
        for &business in Business::ALL {
            count(&mut self.distinct_persons[business], &|slot| business.counts(slot.column));
        }
    }
}
