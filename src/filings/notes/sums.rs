//! Premiums and persons by kind of insurance.

use std::ops::{AddAssign, RangeInclusive};

use serde::{Deserialize, Serialize};

use crate::base::calendar::Year;
use crate::base::keyword::{By, Keyword, keywords};
use crate::base::money::{Cents, Tally};
use crate::closing::{Depth, ExternalBlock, Part};
use crate::cover::{Components, Cover, Item, Observer, Step};
use crate::filings::gathered::{self, Fold};
use crate::filings::kind::Kind;
use crate::tariff::NotesKind;

keywords! {
    Contract {
        Individual = "individual",
        Group = "group",
    }
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Income {
    pub premiums: Cents,
    pub surcharge: Cents,
    /// The movement rounds each component by itself.
    pub rfb_premiums: Components<Tally>,
}

impl AddAssign for Income {
    fn add_assign(&mut self, other: Self) {
        self.premiums += other.premiums;
        self.surcharge += other.surcharge;
        self.rfb_premiums += other.rfb_premiums;
    }
}

/// An amount that needs no rounding by component.
pub fn whole(amount: Cents) -> Components<Tally> {
    Components { tariff_reserve: amount.into(), ..Components::default() }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Sums {
    pub(super) income: By<NotesKind, By<Contract, Income>>,
    pub(super) persons: By<NotesKind, i64>,
    /// Each person of the kinds that count, once.
    pub(super) total_persons: i64,
    /// Those who have only covers of the other kinds.
    pub(super) other_persons: i64,
}

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::Notes;
    const DEPTH: Depth = Depth::Money;

    fn merge(&mut self, other: Self) {
        self.income += other.income;
        self.persons += other.persons;
        self.total_persons += other.total_persons;
        self.other_persons += other.other_persons;
    }
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>) {
        let mut listener = Listener { year: fold.year(), income: &mut self.income };
        let life = fold.run(Some(&mut listener));
        let kinds: Vec<_> = life.covers().map(Cover::notes_kind).collect();
        for &kind in NotesKind::ALL {
            self.persons[kind] += i64::from(kinds.contains(&kind));
        }
        if kinds.iter().any(|kind| kind.is_in_total_of_persons()) {
            self.total_persons += 1;
        } else if !kinds.is_empty() {
            self.other_persons += 1;
        }
    }

    /// As in F.230, it is individual insurance, and each of its persons is a further one.
    pub(super) fn add_block(&mut self, block: &ExternalBlock) {
        let kind = NotesKind::of(block.form_column);
        self.income[kind][Contract::Individual] += Income {
            premiums: block.premiums.values().copied().sum(),
            surcharge: block.premiums[Part::Surcharge],
            rfb_premiums: whole(block.movement[Item::LimitFunds]),
        };
        self.persons[kind] += block.persons;
        if kind.is_in_total_of_persons() {
            self.total_persons += block.persons;
        } else {
            self.other_persons += block.persons;
        }
    }
}

struct Listener<'a> {
    year: Year,
    income: &'a mut By<NotesKind, By<Contract, Income>>,
}

impl Listener<'_> {
    fn income_of(&mut self, cover: &Cover<'_>) -> &mut Income {
        let contract = if cover.heading().group { Contract::Group } else { Contract::Individual };
        &mut self.income[cover.notes_kind()][contract]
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
            Step::Due(months, premium) => {
                let count = months.count() as u32;
                let income = self.income_of(cover);
                income.premiums += premium.payable.times(count);
                income.surcharge += premium.surcharge.times(count);
            }
            Step::Booking(Item::LimitFunds, component, amount) => {
                self.income_of(cover).rfb_premiums[component] += amount
            }
            _ => {}
        }
    }
}
