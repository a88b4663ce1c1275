//! Counts entrants, stock and premiums from 1 January to a quarter's last day.

use std::ops::RangeInclusive;

use chrono::Datelike;
use serde::{Deserialize, Serialize};

use super::layout::Column;
use crate::base::calendar::Year;
use crate::base::keyword::{By, Keyword};
use crate::base::money::Cents;
use crate::closing::{Depth, Diary, Slot, Stock, StockRow};
use crate::cover::{Audience, Cover, EventType, History, Observer, Step};
use crate::filings::gathered::{self, Fold};
use crate::filings::kind::Kind;
use crate::tariff::FormColumn;

#[derive(Default, Serialize, Deserialize)]
pub struct Sums {
    pub(super) new_persons: By<Column, i64>,
    pub(super) new_premiums: By<FormColumn, Cents>,
    pub(super) persons: By<Column, i64>,
    pub(super) monthly_premiums: By<FormColumn, Cents>,
    pub(super) premiums_due: By<FormColumn, Cents>,
}

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::Quarter;
    const DEPTH: Depth = Depth::Stock;

    fn merge(&mut self, other: Self) {
        self.new_persons += other.new_persons;
        self.new_premiums += other.new_premiums;
        self.persons += other.persons;
        self.monthly_premiums += other.monthly_premiums;
        self.premiums_due += other.premiums_due;
    }
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>) {
        let rules = fold.rules;
        let year = fold.year();
        let mut cashier = Cashier { year, due: &mut self.premiums_due };
        let life = if may_enter(fold.history(), year) {
            let mut diary = Diary::new(year, rules);
            let life = fold.run(Some(&mut Audience::new([&mut cashier, &mut diary])));
            self.add_entries(diary);
            life
        } else {
            fold.run(Some(&mut cashier))
        };
        self.add_stock(&Vec::from_iter(life.covers().map(|cover| Slot::of(cover, rules))));
    }

    /// By F.230's own rules.
    fn add_entries(&mut self, mut diary: Diary<'_>) {
        for &column in Column::ALL {
            self.new_persons[column] += diary.new_persons(|cover| column.counts(cover));
        }
        let mut stock = Stock::default();
        stock.enter(diary);
        for (column, rows) in stock.premiums.iter() {
            self.new_premiums[column] += rows[StockRow::NewPersons];
        }
    }

    fn add_stock(&mut self, covers: &[Slot]) {
        for &column in Column::ALL {
            self.persons[column] += i64::from(covers.iter().any(|cover| column.counts(cover)));
        }
        for cover in covers {
            self.monthly_premiums[cover.column] += cover.payable;
        }
    }
}

/// Few do, and the others need no diary.
fn may_enter(history: &History, year: Year) -> bool {
    let mut of_year = history.events().iter().filter(|event| event.effective.year() == year);
    of_year.any(|event| matches!(event.change.event_type(), EventType::Entry | EventType::Reinstatement))
}

struct Cashier<'a> {
    year: Year,
    due: &'a mut By<FormColumn, Cents>,
}

impl Observer for Cashier<'_> {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn wants_split(&self, _year: Year) -> bool {
        false
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        if let Step::Due(months, premium) = step {
            self.due[cover.heading().column] += premium.payable.times(months.count() as u32);
        }
    }
}
