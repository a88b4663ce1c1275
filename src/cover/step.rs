//! The split of one year's step of the reserve into savings, interest and inheritance.

use rust_decimal::Decimal;

use super::balance::Component;
use super::observer::Item;
use super::state::{Cover, Standby};
use crate::base::money::Tally;

impl Cover<'_> {
    /// The step from the attained age to the next, for the tariff reserve and the deterioration reserve's present values:
    ///
    /// `V(y+1) − V(y) = (Z − K) + i·(V(y) + Z − K) + (q + w)·V(y+1)`
    pub(super) fn yearly_step(&self) -> Vec<(Item, Component, Decimal)> {
        let (terms, age) = (self.plan.terms, self.age());
        let mut parts = Vec::with_capacity(12);
        if !self.saves() {
            return parts;
        }
        let stands_still = age >= terms.basis.last_age() && !terms.basis.spec.expires;
        let mut split = |component, now: Decimal, next: Decimal, savings: Decimal| {
            let (interest, inheritance) = (self.interest() * (now + savings), terms.at(age).decrement * next);
            parts.push((Item::Savings, component, savings));
            parts.push((Item::Interest, component, interest));
            parts.push((Item::Inheritance, component, inheritance));
            if terms.basis.spec.conventions.rounds_present_values() {
                parts.push((Item::Rounding, component, next - now - savings - interest - inheritance));
            }
        };
        let expires_now = !terms.at(age + 1).saves;
        match self.standby {
            Some(Standby::Risk { .. }) if expires_now => {}
            Some(Standby::Risk { reserve, .. }) => {
                split(Component::Tariff, reserve, self.next_reserve(), Decimal::ZERO)
            }
            _ if stands_still => {}
            _ => {
                let [now, next] = self.reserves().map(Tally::euros);
                split(Component::Tariff, now, next, self.plan.net - terms.claim(age));
            }
        }
        if !self.extra_claims.is_zero() && !stands_still {
            let next = self.extra_claims * terms.at(age + 1).annuity;
            split(Component::Deterioration, self.extra_value(), next, -self.extra_claims);
        }
        if let Some(Standby::Risk { reserve, .. }) = self.standby.filter(|_| expires_now) {
            parts.push((Item::Released, Component::Tariff, -reserve));
        }
        parts.extend(self.options.step(age).map(|(item, amount)| (item, Component::Deterioration, amount)));
        parts
    }
}
