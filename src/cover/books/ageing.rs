//! Splits the step from the attained age to the next into savings, interest and inheritance:
//!
//! `V(y+1) − V(y) = (Z − K) + i·(V(y) + Z − K) + (q + w − s·t)·V(y+1)`

use rust_decimal::Decimal;

use crate::cover::observation::Item;
use crate::cover::state::{Component, Cover};

pub struct Booking {
    pub item: Item,
    pub component: Component,
    pub amount: Decimal,
}

/// A present value at two whole ages, and what is paid in between them.
struct Course {
    now: Decimal,
    next: Decimal,
    savings: Decimal,
}

/// For the tariff reserve, and for the present values in the deterioration reserve.
pub fn step(cover: &Cover) -> Vec<Booking> {
    let mut step = Vec::with_capacity(12);
    if cover.saves() {
        of_tariff_reserve(cover, &mut step);
        of_discount(cover, &mut step);
        of_extra_claims(cover, &mut step);
        of_options(cover, &mut step);
    }
    step
}

/// From the table's last age on, present values stay as they are.
fn stands_still(cover: &Cover) -> bool {
    cover.age() >= cover.plan.terms.basis.last_age() && !cover.plan.spec().expires
}

fn of_tariff_reserve(cover: &Cover, step: &mut Vec<Booking>) {
    let component = Component::Tariff;
    if cover.carries_reserve() && !cover.keeps_saving() {
        step.push(Booking { item: Item::Released, component, amount: -cover.reserve() });
    } else if cover.lies_dormant() {
        step.push(Booking { item: Item::Interest, component, amount: cover.interest() * cover.reserve() });
    } else if cover.carries_reserve() {
        let course = Course { now: cover.reserve(), next: cover.next_reserve(), savings: Decimal::ZERO };
        split(cover, component, course, step);
    } else if !stands_still(cover) {
        let reserves = cover.reserves();
        let course = Course {
            now: reserves.attained.euros() - cover.discount_value(cover.age()),
            next: reserves.next.euros() - cover.discount_value(cover.age() + 1),
            savings: cover.plan.net - cover.plan.terms.claim(cover.age()),
        };
        split(cover, component, course, step);
    }
}

/// It counts with the year of age, as claims do.
fn of_discount(cover: &Cover, step: &mut Vec<Booking>) {
    let Some(discount) = cover.discount else { return };
    let next = cover.discount_value(cover.age() + 1);
    // Past the last age, its value stays as it is until its last year.
    if !stands_still(cover) || next.is_zero() {
        let course =
            Course { now: cover.discount_value(cover.age()), next, savings: -discount.monthly.times(12).euros() };
        split(cover, Component::Tariff, course, step);
    }
}

fn of_extra_claims(cover: &Cover, step: &mut Vec<Booking>) {
    if cover.accounts.extra_claims.is_zero() || stands_still(cover) {
        return;
    }
    let course = Course {
        now: cover.extra_claims_value(cover.age()),
        next: cover.extra_claims_value(cover.age() + 1),
        savings: -cover.accounts.extra_claims,
    };
    split(cover, Component::Deterioration, course, step);
}

fn split(cover: &Cover, component: Component, Course { now, next, savings }: Course, step: &mut Vec<Booking>) {
    let interest = cover.interest() * (now + savings);
    let inheritance = cover.plan.terms.at(cover.age()).decrement * next;
    step.push(Booking { item: Item::Savings, component, amount: savings });
    step.push(Booking { item: Item::Interest, component, amount: interest });
    step.push(Booking { item: Item::Inheritance, component, amount: inheritance });
    if cover.plan.spec().conventions.rounds_present_values() {
        step.push(Booking { item: Item::Rounding, component, amount: next - now - savings - interest - inheritance });
    }
}

/// On the basis that granted them. A choice that was not exercised in its year lapses.
fn of_options(cover: &Cover, step: &mut Vec<Booking>) {
    let mut book = |item, amount| step.push(Booking { item, component: Component::Deterioration, amount });
    for choice in &cover.options.choices {
        let Some(now) = choice.at(cover.age()) else { continue };
        match choice.at(cover.age() + 1) {
            Some(next) => {
                book(Item::Savings, choice.premium);
                book(Item::Interest, cover.options.interest * (now.value + choice.premium));
                book(Item::Inheritance, now.decrement * next.value);
            }
            None => book(Item::Released, -now.value),
        }
    }
}
