//! One person's covers on 1 January, and how they end within the year.

use std::ops::RangeInclusive;

use chrono::Datelike;

use super::groups::{Branch, Group};
use crate::base::calendar::{Age, Date, Year, year_end};
use crate::base::names::CoverId;
use crate::cover::{Cause, Cover, Event, ExitReason, Life, Observer, Step};
use crate::tariff::{Calculation, Sex};

/// A cover in force, as the tables see it.
#[derive(Clone)]
struct Seen {
    id: CoverId,
    is_life: bool,
    branch: Option<Branch>,
    beihilfe: bool,
    sex: Option<Sex>,
    age: Age,
}

impl Seen {
    fn of(cover: &Cover<'_>) -> Self {
        Self {
            id: cover.id().clone(),
            is_life: cover.tariff().calculation == Calculation::Life,
            branch: Branch::of(cover),
            beihilfe: cover.contract.beihilfe,
            sex: cover.sex(),
            age: cover.age(),
        }
    }
}

struct Exit {
    last_day: Date,
    reason: ExitReason,
    branch: Option<Branch>,
    /// No other cover of its branch is left.
    is_last: bool,
}

/// The person in one group.
pub struct Count {
    pub group: Group,
    pub sex: Option<Sex>,
    pub age: Age,
    pub has_left: bool,
}

pub struct Exits {
    year: Year,
    in_force: Vec<Seen>,
    /// Before the year's first event. Until that comes, they are those in force.
    opening: Option<Vec<Seen>>,
    exits: Vec<Exit>,
}

impl Exits {
    pub fn new(year: Year) -> Self {
        Self { year, in_force: Vec::new(), opening: None, exits: Vec::new() }
    }

    fn fix_opening(&mut self) {
        self.opening.get_or_insert_with(|| self.in_force.clone());
    }

    fn remove(&mut self, cover: &Cover<'_>) {
        self.in_force.retain(|seen| seen.id != *cover.id());
    }

    fn leave(&mut self, cover: &Cover<'_>, last_day: Date, reason: ExitReason) {
        self.remove(cover);
        let branch = Branch::of(cover);
        let is_last = self.in_force.iter().all(|other| other.branch != branch);
        self.exits.push(Exit { last_day, reason, branch, is_last });
    }

    /// `life` is at the end of 31 December. The fold releases that day's leavers only in the next year.
    pub fn counts(mut self, life: &Life<'_>) -> Vec<Count> {
        let opening = self.opening.take().unwrap_or_else(|| self.in_force.clone());
        let last_day = year_end(self.year);
        for cover in life.covers() {
            if let Some(reason) = life.exit_on(cover, last_day) {
                self.leave(cover, last_day, reason);
            }
        }
        let Some(first) = opening.iter().find(|cover| cover.is_life) else { return Vec::new() };
        let sex = opening.iter().find_map(|cover| cover.sex);
        let count = |group, has_left| Count { group, sex, age: first.age, has_left };

        let group = if opening.iter().any(|cover| cover.beihilfe) { Group::Beihilfe } else { Group::Other };
        let mut counts = vec![count(group, self.exits.iter().any(|exit| exit.reason == ExitReason::Death))];
        for branch in Branch::ALL {
            let covers = || opening.iter().filter(|cover| cover.branch == Some(branch));
            if covers().next().is_some() {
                counts.push(count(branch.group(covers().any(|cover| cover.beihilfe)), self.has_lapsed(branch)));
            }
        }
        counts
    }

    fn has_lapsed(&self, branch: Branch) -> bool {
        let is_lapse = |exit: &Exit| {
            let is_given_up = matches!(exit.reason, ExitReason::Lapse | ExitReason::Insurer | ExitReason::Transfer);
            is_given_up && exit.branch == Some(branch)
        };
        let mut last_ones = self.exits.iter().filter(|exit| exit.is_last && exit.branch == Some(branch));
        last_ones.any(|last| {
            let that_day = || self.exits.iter().filter(|exit| exit.last_day == last.last_day);
            that_day().any(is_lapse) && that_day().all(|exit| exit.reason != ExitReason::Death)
        })
    }
}

impl Observer for Exits {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn wants_split(&self, _year: Year) -> bool {
        false
    }

    fn event_begins(&mut self, event: &Event) {
        if event.effective.year() == self.year {
            self.fix_opening();
        }
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let Step::Changed(cause) = step else { return };
        match (cause, cover.exit) {
            // Last year has counted those who left with its last day.
            (Cause::Exit(reason), Some(end)) if end.last_day.year() == self.year => {
                self.leave(cover, end.last_day, reason)
            }
            _ => {
                self.remove(cover);
                self.in_force.extend(cover.in_force().then(|| Seen::of(cover)));
            }
        }
    }
}
