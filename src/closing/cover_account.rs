//! One cover's own account of the year, which must add up.

use rust_decimal::dec;

use super::ledger::{Flow, TariffLedger};
use crate::base::money::{HALF, Tally};
use crate::base::names::{CoverId, PersonId};
use crate::cover::{Balance, Components, Cover, Item};

/// The most that rounding the opening and the closing balance can move one component, with room for the 12th place.
fn most_rounding() -> Tally {
    Tally::of(dec!(0.0100000001))
}

pub struct Account {
    pub id: CoverId,
    pub opening: Balance,
    /// Opening and bookings, less closing.
    pub rest: Components<Tally>,
}

impl Account {
    pub fn new(id: CoverId) -> Self {
        Self { id, opening: Balance::default(), rest: Components::default() }
    }

    pub fn open(&mut self, balance: Balance, tariff: &mut TariffLedger) {
        self.opening = balance;
        self.rest += balance.map(Tally::from);
        tariff.items[Item::Opening] += balance.map(Tally::from);
    }

    /// The cover's rate on the mean of its opening and closing balance.
    pub fn enter_technical_interest(&self, cover: &Cover<'_>, closing: Balance, tariff: &mut TariffLedger) {
        let both = self.opening + closing;
        let half_rate = cover.interest() * HALF;
        tariff.flows[Flow::TechnicalInterest] += both.total().euros() * half_rate;
        tariff.flows[Flow::TechnicalInterestOnSurchargeFund] += both.surcharge_fund.euros() * half_rate;
    }

    /// One for each component that is off by more than rounding explains.
    pub fn faults(&self, person: &PersonId) -> impl Iterator<Item = String> {
        let cover = &self.id;
        let off = self.rest.iter().filter(|(_, rest)| rest.abs() > most_rounding());
        off.map(move |(component, rest)| {
            format!("the {component} of person {person}, cover {cover} is off by {}", rest.cents())
        })
    }
}
