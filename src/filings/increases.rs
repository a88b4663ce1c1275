//! The extra premiums from the year's premium increases (Mehrbeiträge, BerVersV Anlage 2, no. 30, note 1).

use std::collections::BTreeMap;
use std::ops::{AddAssign, RangeInclusive};

use serde::{Deserialize, Serialize};

use super::assurance::Assurance;
use super::gathered::{self, Fold, Gathered};
use super::kind::Kind;
use crate::base::calendar::{Date, Year, first_month_from};
use crate::base::money::Cents;
use crate::closing::{Depth, StockRow};
use crate::cover::{Cause, Cover, MONTH_AFTER_DECEMBER, Observer, Step};
use crate::tariff::{FormColumn, Rules};

/// Monthly amounts.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Changes {
    covers: u64,
    individual: Cents,
    group: Cents,
}

impl AddAssign for Changes {
    fn add_assign(&mut self, other: Self) {
        self.covers += other.covers;
        self.individual += other.individual;
        self.group += other.group;
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Sums {
    increases: BTreeMap<FormColumn, BTreeMap<Date, Changes>>,
    decreases: Changes,
}

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::PremiumIncreases;
    const DEPTH: Depth = Depth::Stock;

    fn merge(&mut self, other: Self) {
        self.decreases += other.decreases;
        for (column, days) in other.increases {
            for (day, changes) in days {
                self.add_increases(column, day, changes);
            }
        }
    }
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>) {
        let mut listener = Listener { year: fold.year(), rules: fold.rules, before: Cents::ZERO, sums: self };
        fold.run(Some(&mut listener));
    }

    fn add_increases(&mut self, column: FormColumn, day: Date, changes: Changes) {
        *self.increases.entry(column).or_default().entry(day).or_default() += changes;
    }
}

struct Listener<'a> {
    year: Year,
    rules: &'a Rules,
    /// What the cover that is being adjusted had to pay.
    before: Cents,
    sums: &'a mut Sums,
}

impl Listener<'_> {
    fn enter_adjustment(&mut self, cover: &Cover<'_>) {
        let change = cover.premium(self.rules).payable - self.before;
        let heading = cover.heading();
        let one = Changes { covers: 1, ..Changes::default() };
        let changes =
            if heading.group { Changes { group: change, ..one } } else { Changes { individual: change, ..one } };
        if change > Cents::ZERO {
            self.sums.add_increases(heading.column, cover.today, changes);
        } else if change < Cents::ZERO {
            self.sums.decreases += changes;
        }
    }
}

impl Observer for Listener<'_> {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn wants_split(&self, _year: Year) -> bool {
        false
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        match step {
            Step::Adjusting => self.before = cover.premium(self.rules).payable,
            Step::Changed(Cause::Adjustment) => self.enter_adjustment(cover),
            _ => {}
        }
    }
}

#[derive(Serialize)]
pub struct Row {
    pub column: FormColumn,
    pub effective: Date,
    pub covers: u64,
    pub monthly_increase: Cents,
    /// The firsts of a month from that day to December.
    pub months: u32,
    pub extra_premiums: Cents,
}

#[derive(Serialize)]
pub struct Increases {
    pub extra_premiums: Cents,
    pub rows: Vec<Row>,
}

impl Increases {
    pub fn draw(gathered: &Gathered<Sums>, assurance: &mut Assurance) -> Self {
        let mut rows = Vec::new();
        for (&column, days) in &gathered.sums.increases {
            rows.extend(days.iter().map(|(&effective, changes)| row(column, effective, changes)));
        }
        check(gathered, assurance);
        mention_decreases(gathered.sums.decreases, assurance);
        assurance.remark(
            "An increase is the amount payable after a premium adjustment less that before, in individual and group \
             insurance. Later exits are ignored, and external blocks are left out.",
        );
        Self { extra_premiums: rows.iter().map(|row| row.extra_premiums).sum(), rows }
    }
}

fn row(column: FormColumn, effective: Date, changes: &Changes) -> Row {
    let monthly_increase = changes.individual + changes.group;
    let months = MONTH_AFTER_DECEMBER - first_month_from(effective);
    let extra_premiums = monthly_increase.times(months);
    Row { column, effective, covers: changes.covers, monthly_increase, months, extra_premiums }
}

fn check(gathered: &Gathered<Sums>, assurance: &mut Assurance) {
    let Sums { increases, decreases } = &gathered.sums;
    let increases = increases.values().flat_map(BTreeMap::values);
    let net: Cents = increases.chain([decreases]).map(|changes| changes.individual).sum();
    let in_form = gathered.ledger.stock.premiums.values().map(|rows| rows[StockRow::Adjustments]).sum();
    assurance.check("Increases less decreases in individual insurance are F.230 ZE0130", net, in_form);
}

fn mention_decreases(Changes { covers, individual, group }: Changes, assurance: &mut Assurance) {
    if covers > 0 {
        let amount = (individual + group).abs();
        assurance.remark(format!("Left out are decreases of {amount} a month. Covers that had one: {covers}."));
    }
}
