//! Tells deaths from lapses, in what the reserve is calculated to inherit and in what leavers really leave.

use std::collections::BTreeMap;
use std::ops::{AddAssign, RangeInclusive};

use chrono::Datelike;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::base::calendar::{Age, Year, is_year_end};
use crate::base::keyword::{By, keywords};
use crate::base::money::Tally;
use crate::base::names::TariffCode;
use crate::closing::Depth;
use crate::cover::{Cause, Component, Cover, ExitReason, Item, Observer, Step};
use crate::filings::gathered::{self, Fold};
use crate::filings::kind::Kind;

keywords! {
    Decrement {
        Deaths = "deaths",
        Lapses = "lapses",
    }
}

/// Of one decrement.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Experience {
    /// `q` or `w`, summed over the covers that opened the year with a reserve.
    pub expected_covers: Tally,
    pub actual_covers: i64,
    pub inherited: Tally,
    /// Less transfer values and reinstatements.
    pub released: Tally,
}

impl AddAssign for Experience {
    fn add_assign(&mut self, other: Self) {
        self.expected_covers += other.expected_covers;
        self.actual_covers += other.actual_covers;
        self.inherited += other.inherited;
        self.released += other.released;
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Sums {
    /// Only the amounts.
    pub(super) deaths: BTreeMap<TariffCode, Experience>,
    pub(super) by_age: BTreeMap<Age, By<Decrement, Experience>>,
}

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::Gains;
    const DEPTH: Depth = Depth::Money;

    fn merge(&mut self, other: Self) {
        for (tariff, deaths) in other.deaths {
            *self.deaths.entry(tariff).or_default() += deaths;
        }
        for (age, experience) in other.by_age {
            *self.by_age.entry(age).or_default() += experience;
        }
    }
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>) {
        let mut listener = Listener { year: fold.year(), sums: self };
        fold.run(Some(&mut listener));
    }

    fn at_age_of(&mut self, cover: &Cover<'_>) -> &mut By<Decrement, Experience> {
        self.by_age.entry(cover.age()).or_default()
    }

    fn deaths_in(&mut self, cover: &Cover<'_>) -> &mut Experience {
        self.deaths.entry(cover.tariff().code.clone()).or_default()
    }

    fn expect(&mut self, cover: &Cover<'_>) {
        let Some(table) = cover.plan.spec().table.as_ref().filter(|_| is_exposed(cover)) else { return };
        let row = table.row(cover.age());
        let experience = self.at_age_of(cover);
        experience[Decrement::Deaths].expected_covers += row.mortality;
        experience[Decrement::Lapses].expected_covers += row.lapse;
    }

    fn inherit(&mut self, cover: &Cover<'_>, component: Component, amount: Decimal) {
        let from_deaths = Tally::of(amount * death_share(cover, component));
        self.deaths_in(cover).inherited += from_deaths;
        let experience = self.at_age_of(cover);
        experience[Decrement::Deaths].inherited += from_deaths;
        experience[Decrement::Lapses].inherited += Tally::of(amount) - from_deaths;
    }

    fn leave(&mut self, cover: &Cover<'_>, reason: ExitReason) {
        let decrement = match reason {
            ExitReason::Death => Decrement::Deaths,
            ExitReason::Lapse | ExitReason::Insurer | ExitReason::Transfer | ExitReason::Other => Decrement::Lapses,
            ExitReason::Expiry => return,
        };
        self.at_age_of(cover)[decrement].actual_covers += i64::from(is_exposed(cover));
        if decrement == Decrement::Deaths {
            // Its release has been booked already, and went to the lapses as every release does.
            let released = cover.holdings().map(Tally::of).total();
            self.deaths_in(cover).released += released;
            let experience = self.at_age_of(cover);
            experience[Decrement::Lapses].released -= released;
            experience[Decrement::Deaths].released += released;
        }
    }
}

/// Whether it has come from last year with an age at which its table lets some stay and some go.
fn is_exposed(cover: &Cover<'_>) -> bool {
    cover.accruing_since.year() < cover.year && cover.saves() && cover.age() < cover.plan.terms.basis.last_age()
}

/// Inheritance is booked on 31 December for the step from the present age, and on 1 January for that from the last.
fn death_share(cover: &Cover<'_>, component: Component) -> Decimal {
    let age = if is_year_end(cover.today) { cover.age() } else { cover.age() - 1 };
    let shares = cover.plan.terms.at(age).death_shares;
    match component {
        Component::Tariff | Component::Deterioration => shares.reserve,
        Component::Surcharge => shares.surcharge_fund,
        Component::Credit => shares.credit_fund,
    }
}

struct Listener<'a> {
    year: Year,
    sums: &'a mut Sums,
}

impl Observer for Listener<'_> {
    fn years(&self) -> RangeInclusive<Year> {
        self.year..=self.year
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        match step {
            Step::Opened => self.sums.expect(cover),
            Step::Booking(Item::Inheritance, component, amount) => self.sums.inherit(cover, component, amount),
            Step::Booking(Item::Released | Item::Reinstated, _, amount) => {
                self.sums.at_age_of(cover)[Decrement::Lapses].released -= Tally::of(amount);
            }
            Step::TransferOut(value) => self.sums.at_age_of(cover)[Decrement::Lapses].released -= value.total().into(),
            Step::Changed(Cause::Exit(reason)) => self.sums.leave(cover, reason),
            _ => {}
        }
    }
}
