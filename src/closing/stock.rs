//! The movement of the portfolio in monthly premiums and in persons (Bestandsbewegung, form F.230).

use std::ops::{AddAssign, Sub};

use serde::{Deserialize, Serialize};

use crate::base::calendar::{Date, completed_years, day_after};
use crate::base::keyword::{By, Keyword, keywords};
use crate::base::money::Cents;
use crate::cover::{Cause, Cover, ExitReason};
use crate::tariff::{FormColumn, Rules};

keywords! {
    /// The rows from which the form's are summed. All but the last five are of individual insurance.
    Row {
        Opening = "opening",
        NewPersons = "new_persons",
        Births = "births",
        OtherAdditions = "other_additions",
        EarlyLapses = "early_lapses",
        LaterLapses = "later_lapses",
        ByInsurer = "by_insurer",
        Deaths = "deaths",
        OtherExits = "other_exits",
        Adjustments = "adjustments",
        Regroupings = "regroupings",
        OtherChanges = "other_changes",
        Closing = "closing",
        /// New business and rises by tariff change: what causes direct acquisition costs.
        Acquired = "acquired",
        GroupOpening = "group_opening",
        GroupClosing = "group_closing",
        GroupAcquired = "group_acquired",
        Beihilfe = "beihilfe",
        NoBeihilfe = "no_beihilfe",
    }
}

keywords! {
    /// The columns in which a person with several kinds of cover counts once.
    Business {
        All = "all",
        Life = "life",
        NonLife = "non_life",
    }
}

impl Business {
    pub fn includes(self, column: FormColumn) -> bool {
        self == Self::All || (self == Self::Life) == column.is_life()
    }

    /// Note 12 of the form leaves travel and residual debt cover out of the total of persons.
    fn counts(self, column: FormColumn) -> bool {
        self.includes(column) && (self != Self::All || !matches!(column, FormColumn::Travel | FormColumn::ResidualDebt))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stock {
    pub premiums: By<FormColumn, By<Row, Cents>>,
    /// The statutory surcharges within the premiums of all columns.
    pub surcharges: By<Row, Cents>,
    pub persons: By<FormColumn, By<Row, i64>>,
    pub distinct_persons: By<Business, By<Row, i64>>,
}

impl AddAssign for Stock {
    fn add_assign(&mut self, other: Self) {
        self.premiums += other.premiums;
        self.surcharges += other.surcharges;
        self.persons += other.persons;
        self.distinct_persons += other.distinct_persons;
    }
}

/// A cover in force, as the form sees it.
#[derive(Clone, Copy, PartialEq)]
struct Slot {
    column: FormColumn,
    group: bool,
    beihilfe: bool,
    payable: Cents,
    surcharge: Cents,
}

impl Slot {
    fn of(cover: &Cover<'_>, rules: &Rules) -> Self {
        let (premium, entry) = (cover.premium(rules), &cover.contract);
        Self {
            column: cover.tariff().form_column,
            group: entry.group,
            beihilfe: entry.beihilfe,
            payable: premium.payable,
            surcharge: premium.surcharge,
        }
    }
}

struct Change {
    /// The first day in the new state, and whether it comes after that night's exits.
    when: (Date, bool),
    place: usize,
    cause: Cause,
    /// The row, if the person comes or goes by this change.
    row: Row,
    to: Option<Slot>,
}

/// One person's year. The fold moves one cover after the other, so the changes are put in order afterwards.
#[derive(Default)]
pub struct Diary {
    opening: Vec<Option<Slot>>,
    changes: Vec<Change>,
    closing: Vec<Option<Slot>>,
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
        let row = match cause {
            Cause::Entry if cover.contract.newborn => Row::Births,
            Cause::Entry => Row::OtherAdditions,
            Cause::Exit(ExitReason::Lapse | ExitReason::Transfer)
                if completed_years(cover.origin.date, last_day) < 2 =>
            {
                Row::EarlyLapses
            }
            Cause::Exit(ExitReason::Lapse | ExitReason::Transfer) => Row::LaterLapses,
            Cause::Exit(ExitReason::Insurer) => Row::ByInsurer,
            Cause::Exit(ExitReason::Death) => Row::Deaths,
            Cause::Exit(ExitReason::Expiry | ExitReason::Other) => Row::OtherExits,
            Cause::Adjustment => Row::Adjustments,
            Cause::TariffChange | Cause::Merger => Row::Regroupings,
            Cause::Migration | Cause::NewYear | Cause::Other => Row::OtherChanges,
        };
        let when = if matches!(cause, Cause::Exit(_)) { (day_after(last_day), false) } else { (cover.today, true) };
        self.changes.push(Change { when, place, cause, row, to });
    }

    pub fn close(&mut self, cover: &Cover<'_>, rules: &Rules) {
        self.closing.push(Some(Slot::of(cover, rules)));
    }
}

impl Row {
    /// Exits are counted as positive amounts.
    fn is_exit(self) -> bool {
        (Self::EarlyLapses..=Self::OtherExits).contains(&self)
    }
}

fn has(slots: &[Option<Slot>], group: bool, within: impl Fn(FormColumn) -> bool) -> bool {
    slots.iter().flatten().any(|slot| slot.group == group && within(slot.column))
}

impl Stock {
    fn add(&mut self, row: Row, slot: Slot, sign: i32) {
        self.premiums[slot.column][row] += slot.payable.times(sign);
        self.surcharges[row] += slot.surcharge.times(sign);
    }

    /// Calls `count` with each column of persons, and a test for the covers that belong to it.
    fn each_count(&mut self, mut count: impl FnMut(&mut By<Row, i64>, &dyn Fn(FormColumn) -> bool)) {
        for &column in FormColumn::ALL {
            count(&mut self.persons[column], &|other| other == column);
        }
        for &business in Business::ALL {
            count(&mut self.distinct_persons[business], &|column| business.counts(column));
        }
    }

    fn take_stock(&mut self, slots: &[Option<Slot>], individual: Row, group: Row) {
        if slots.iter().all(Option::is_none) {
            return;
        }
        for slot in slots.iter().flatten() {
            self.add(if slot.group { group } else { individual }, *slot, 1);
        }
        self.each_count(|rows, within| {
            rows[individual] += i64::from(has(slots, false, within));
            rows[group] += i64::from(has(slots, true, within));
        });
    }

    pub fn enter(&mut self, mut diary: Diary) {
        self.take_stock(&diary.opening, Row::Opening, Row::GroupOpening);
        self.take_stock(&diary.closing, Row::Closing, Row::GroupClosing);
        for slot in diary.closing.iter().flatten().filter(|slot| slot.column == FormColumn::Full) {
            self.add(if slot.beihilfe { Row::Beihilfe } else { Row::NoBeihilfe }, *slot, 1);
        }
        diary.changes.sort_by_key(|change| change.when);
        let mut before = diary.opening;
        for changes in diary.changes.chunk_by(|left, right| left.when == right.when) {
            let mut after = before.clone();
            changes.iter().for_each(|change| after[change.place] = change.to);
            self.enter_moment(&before, changes, &after);
            before = after;
        }
    }

    /// Note 2 of the form: a cover that is added or given up beside another of its column is a regrouping.
    fn enter_moment(&mut self, before: &[Option<Slot>], changes: &[Change], after: &[Option<Slot>]) {
        let is_new = before.iter().all(Option::is_none);
        let row_of =
            |change: &Change| if change.row == Row::OtherAdditions && is_new { Row::NewPersons } else { change.row };
        let mut now = before.to_vec();
        for change in changes {
            let from = std::mem::replace(&mut now[change.place], change.to);
            let Some(slot) = change.to.or(from) else { continue };
            let row = match change.cause {
                Cause::Entry if has(before, false, |column| column == slot.column) => Row::Regroupings,
                Cause::Exit(_) if has(after, false, |column| column == slot.column) => Row::Regroupings,
                _ => row_of(change),
            };
            let rises = change.to.map(|to| to.payable) > from.map(|from| from.payable);
            let acquired = (matches!(change.cause, Cause::Entry | Cause::TariffChange) && rises)
                .then_some(if slot.group { Row::GroupAcquired } else { Row::Acquired });
            for row in acquired.into_iter().chain((!slot.group).then_some(row)) {
                let sign = if row.is_exit() { -1 } else { 1 };
                from.into_iter().for_each(|from| self.add(row, from, -sign));
                change.to.into_iter().for_each(|to| self.add(row, to, sign));
            }
        }
        self.each_count(|rows, within| {
            let (was, is) = (has(before, false, within), has(after, false, within));
            let concerned = |change: &&Change| has(&[before[change.place], change.to], false, within);
            let comes_or_goes =
                |change: &&Change| has(&[before[change.place]], false, within) != has(&[change.to], false, within);
            if let Some(change) = changes.iter().filter(|_| was != is).filter(concerned).find(comes_or_goes) {
                let row = row_of(change);
                rows[row] += if is || row.is_exit() { 1 } else { -1 };
            }
        });
    }

    /// Starts from a sealed year's closing stock; what differs today is an other change.
    pub fn follow(&mut self, sealed: &Self) {
        fn restate<T: Copy + AddAssign + Sub<Output = T>>(rows: &mut By<Row, T>, sealed: &By<Row, T>) {
            let correction = rows[Row::Opening] - sealed[Row::Closing];
            rows[Row::OtherChanges] += correction;
            (rows[Row::Opening], rows[Row::GroupOpening]) = (sealed[Row::Closing], sealed[Row::GroupClosing]);
        }
        restate(&mut self.surcharges, &sealed.surcharges);
        for &column in FormColumn::ALL {
            restate(&mut self.premiums[column], &sealed.premiums[column]);
            restate(&mut self.persons[column], &sealed.persons[column]);
        }
        for &business in Business::ALL {
            restate(&mut self.distinct_persons[business], &sealed.distinct_persons[business]);
        }
    }
}
