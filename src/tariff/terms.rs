//! A basis applied to a number of units: the formulas that link net premium, gross premium and reserve.

use rust_decimal::Decimal;

use super::{AgeValues, Basis};
use crate::base::calendar::Age;
use crate::base::money::{Cents, TWELVE, Tally};

#[derive(Clone, Copy, Debug)]
pub struct Terms<'a> {
    pub basis: &'a Basis,
    /// `None` is one unit, which spares nearly every cover a multiplication in each formula.
    units: Option<Decimal>,
}

impl<'a> Terms<'a> {
    pub fn new(basis: &'a Basis, units: Decimal) -> Self {
        Self { basis, units: (units != Decimal::ONE).then_some(units) }
    }

    pub fn per_unit(basis: &'a Basis) -> Self {
        Self { basis, units: None }
    }

    pub fn units(self) -> Decimal {
        self.units.unwrap_or(Decimal::ONE)
    }

    /// A euro amount of the basis, for all units.
    pub fn scale(self, euros: Decimal) -> Decimal {
        self.units.map_or(euros, |units| euros * units)
    }

    pub fn at(self, age: Age) -> &'a AgeValues {
        self.basis.at(age)
    }

    pub fn claim(self, age: Age) -> Decimal {
        self.scale(self.at(age).claim)
    }

    pub fn claims_value(self, age: Age) -> Decimal {
        self.scale(self.at(age).claims_value)
    }

    pub fn costs(self, age: Age) -> Decimal {
        self.scale(self.at(age).costs)
    }

    /// Gross premium `b = (Z + c)/(1 − Δ)`.
    pub fn gross(self, age: Age, net: Decimal) -> Decimal {
        (net + self.costs(age)) / self.at(age).retained
    }

    /// The net premium that belongs to a gross premium: `b·(1 − Δ) − c`.
    pub fn net(self, age: Age, gross: Decimal) -> Decimal {
        gross * self.at(age).retained - self.costs(age)
    }

    /// Ageing reserve at a whole age (Alterungsrückstellung, § 341f HGB): `A(y) − Z·a(y)`.
    /// Negative while Zillmer costs are outstanding.
    pub fn reserve(self, age: Age, net: Decimal) -> Decimal {
        self.claims_value(age) - net * self.at(age).annuity
    }

    /// The same to twelve places, for the year-ends, of which a portfolio has tens of millions.
    pub fn quick_reserve(self, age: Age, net: Decimal) -> Tally {
        Tally::of(self.claims_value(age)) - self.at(age).annuity_factor.times(net)
    }

    /// `B(x)`.
    pub fn new_gross(self, age: Age) -> Decimal {
        self.scale(self.at(age).gross_premium)
    }

    /// `Z(x)`, before `round_premium`.
    pub fn exact_new_net(self, age: Age) -> Decimal {
        self.scale(self.at(age).net_premium)
    }

    /// The net premium that an entrant of that age starts with.
    pub fn new_net(self, age: Age) -> Decimal {
        self.settled(age, self.exact_new_net(age))
    }

    /// The monthly gross premium of an entrant of that age, before add-ons.
    pub fn new_monthly(self, age: Age) -> Cents {
        Cents::of(self.gross(age, self.new_net(age)) / TWELVE)
    }

    /// The one-off acquisition costs of an entrant (Zillmerbetrag): `α·B`.
    pub fn zillmer_amount(self, age: Age) -> Decimal {
        self.at(age).zillmer_rate * self.new_gross(age)
    }

    /// Under `round_premium`, the net premium set back from the monthly gross premium in cents.
    pub fn settled(self, age: Age, net: Decimal) -> Decimal {
        if !self.basis.spec.conventions.round_premium || !self.at(age).saves {
            return net;
        }
        self.net(age, Cents::of(self.gross(age, net) / TWELVE).times(12).euros())
    }
}
