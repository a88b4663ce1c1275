//! A net premium on one basis of one tariff.

use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::tariff::{BasisSpec, StandbyTerms, Tariff, Terms};

#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    pub tariff: &'a Tariff,
    pub terms: Terms<'a>,
    /// `Z`.
    pub net: Decimal,
}

impl<'a> Plan<'a> {
    pub fn with_net(self, net: Decimal) -> Self {
        Self { net, ..self }
    }

    pub fn spec(&self) -> &'a BasisSpec {
        &self.terms.basis.spec
    }

    pub fn standby_terms(&self) -> Option<&'a StandbyTerms> {
        self.spec().standby.as_ref()
    }

    /// Whether it builds a reserve at that age.
    pub fn saves(&self, age: Age) -> bool {
        self.terms.at(age).saves
    }

    /// Whether it is in a training tariff whose last band lies below that age.
    pub fn is_outgrown(&self, age: Age) -> bool {
        self.tariff.is_outgrown(self.terms.basis, age)
    }

    /// `s`: the part of the costs that it insures, which is less than 1 beside Beihilfe.
    pub fn share(&self) -> Decimal {
        self.terms.scale(self.tariff.insured_share).min(Decimal::ONE)
    }

    pub fn gross(&self, age: Age) -> Decimal {
        self.terms.gross(age, self.net)
    }

    pub fn reserve(&self, age: Age) -> Decimal {
        self.terms.reserve(age, self.net)
    }
}
