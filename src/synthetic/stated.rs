//! The main figures of a made-up opening balance, from which the others follow.

use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date};
use crate::base::money::{Cents, TWELVE};
use crate::tariff::Terms;

pub struct Stated<'a> {
    pub day: Date,
    pub age: Age,
    pub terms: Terms<'a>,
    pub entry_date: Date,
    pub premium: Cents,
}

impl Stated<'_> {
    /// About the tariff reserve of an active cover, but not negative.
    pub fn reserve(&self) -> Cents {
        if !self.terms.at(self.age).saves {
            return Cents::ZERO;
        }
        let net = self.terms.net(self.age, self.premium * TWELVE);
        Cents::of(self.terms.reserve(self.age, net).max(Decimal::ZERO))
    }
}
