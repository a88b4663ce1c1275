mod admission;
mod attached;
pub mod blind;
mod care;
mod case;
mod conversions;
mod discounts;
mod emergency;
mod faults;
mod floor;
mod formulas;
mod held;
mod inheritance;
mod laws;
mod lives;
mod migration_law;
mod portability;
mod premiums;
mod products;
mod restoration;
pub mod sampler;
mod saved;
mod standby;
mod transfers;

use rust_decimal::{Decimal, dec};

use super::event::Held;
use super::observation::TransferValue;
use super::*;
use crate::base::calendar::Age;
use crate::base::money::{Cents, TWELVE};
use crate::tariff::{Rules, Terms};
use crate::testing::{STARTER, assert_near, assert_same, date, history, terms, toy};

fn life_in<'a>(rules: &'a Rules, history: &'a History, day: &str) -> Life<'a> {
    Life::on(history, date(day), &mut Context::silent(rules, Method::Mean))
}

/// The person's first cover in force under the starter configuration; nothing may be held.
#[track_caller]
fn cover<'a>(history: &'a History, day: &str) -> Cover<'a> {
    let life = life_in(&STARTER, history, day);
    assert_eq!(life.held().first().map(|held| &held.reason), None);
    life.covers().next().expect("a cover in force").clone()
}

fn held(rows: &str) -> Vec<Held> {
    life_in(&STARTER, &history(rows), "2030-01-01").held().iter().map(|held| held.reason.clone()).collect()
}

fn payable(history: &History, day: &str) -> Cents {
    cover(history, day).premium(&STARTER).payable
}

fn balance(history: &History, day: &str) -> Balance {
    let life = life_in(&STARTER, history, day);
    assert_eq!(life.held(), []);
    position(&life, &STARTER).balance_on(date(day))
}

/// Of the first cover in force.
fn position<'a>(life: &Life<'a>, rules: &'a Rules) -> Position {
    life.positions(&mut Context::silent(rules, Method::Mean)).remove(0).position
}

/// `A(y) − Z·a(y)`, written out.
fn reserve(terms: Terms<'_>, age: Age, net: Decimal) -> Decimal {
    terms.at(age).claims_value - net * terms.at(age).annuity
}

/// What the fold booked and paid out up to a day.
#[derive(Default)]
pub struct Books {
    bookings: Vec<(Item, Component, Decimal)>,
    transfer_values: Vec<TransferValue>,
}

impl Observer for Books {
    fn step(&mut self, _cover: &Cover<'_>, step: Step<'_>) {
        match step {
            Step::Booking(item, component, amount) => self.bookings.push((item, component, amount)),
            Step::TransferOut(value) => self.transfer_values.push(value),
            _ => {}
        }
    }
}

impl Books {
    fn of(history: &History, day: &str) -> Self {
        let mut books = Self::default();
        Life::on(history, date(day), &mut Context::observed(&STARTER, Method::Mean, &mut books));
        books
    }

    fn sum(&self, wanted: Item) -> Decimal {
        self.bookings.iter().filter(|(item, ..)| *item == wanted).map(|(.., amount)| amount).sum()
    }
}
