//! A basis applied to a number of units: its amounts, and its formulas with their inputs.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::formulas::{BandNet, Gross, NewGross, NewNet, NextReserve, Reserve, SettledNet, net_of};
use super::{AgeValues, Basis, Loadings};
use crate::base::calendar::Age;
use crate::base::formula::Formula;
use crate::base::money::{Cents, Multiplicand, TWELVE, Tally};

/// Which of the basis's ages a cover is priced at.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pricing {
    AttainedAge,
    /// It keeps the band of this age.
    EntryAge(Age),
    /// At none: a child in compulsory care has no premium and no reserve.
    Free,
}

#[derive(Clone, Copy, Debug)]
pub struct Terms<'a> {
    pub basis: &'a Basis,
    /// `None` is one unit, which spares nearly every cover a multiplication in each formula.
    units: Option<Decimal>,
    pub pricing: Pricing,
}

impl<'a> Terms<'a> {
    pub fn new(basis: &'a Basis, units: Decimal) -> Self {
        Self { units: (units != Decimal::ONE).then_some(units), ..Self::per_unit(basis) }
    }

    pub fn per_unit(basis: &'a Basis) -> Self {
        Self { basis, units: None, pricing: Pricing::AttainedAge }
    }

    pub fn priced(self, pricing: Pricing) -> Self {
        Self { pricing, ..self }
    }

    pub fn units(self) -> Decimal {
        self.units.unwrap_or(Decimal::ONE)
    }

    /// A euro amount of the basis, for all units.
    pub fn scale(self, euros: Decimal) -> Decimal {
        self.units.map_or(euros, |units| euros * units)
    }

    pub fn at(self, age: Age) -> &'a AgeValues {
        match self.pricing {
            Pricing::AttainedAge => self.basis.at(age),
            Pricing::EntryAge(entry_age) => self.basis.at(entry_age),
            Pricing::Free => &self.basis.free,
        }
    }

    /// Those of the age at which the cover is priced.
    pub fn loadings(self, age: Age) -> &'a Loadings {
        self.basis.spec.loadings(if let Pricing::EntryAge(entry_age) = self.pricing { entry_age } else { age })
    }

    pub fn claim(self, age: Age) -> Decimal {
        self.scale(self.at(age).claim)
    }

    /// Without what a levelled profile adds.
    pub fn true_claim(self, age: Age) -> Decimal {
        let values = self.at(age);
        self.scale(values.claim - values.relief)
    }

    pub fn claims_value(self, age: Age) -> Decimal {
        self.scale(self.at(age).claims_value)
    }

    pub fn costs(self, age: Age) -> Decimal {
        self.scale(self.at(age).costs)
    }

    pub fn gross_formula(self, age: Age, net: Decimal) -> Gross {
        Gross { net, costs: self.costs(age), loadings: self.at(age).loadings }
    }

    pub fn gross(self, age: Age, net: Decimal) -> Decimal {
        self.gross_formula(age, net).value()
    }

    pub fn net(self, age: Age, gross: Decimal) -> Decimal {
        net_of(gross, self.at(age).loadings, self.costs(age))
    }

    pub fn reserve_formula(self, age: Age, net: Decimal) -> Reserve {
        Reserve { claims_value: self.claims_value(age), net, annuity: self.at(age).annuity }
    }

    pub fn next_reserve_formula(self, age: Age, net: Decimal) -> NextReserve {
        NextReserve { claims_value: self.claims_value(age + 1), net, annuity: self.at(age + 1).annuity }
    }

    pub fn reserve(self, age: Age, net: Decimal) -> Decimal {
        self.reserve_formula(age, net).value()
    }

    /// [`Self::reserve`] in whole numbers of twelve places, for the year-ends, of which a portfolio has tens of millions.
    #[inline]
    pub fn quick_reserve(self, age: Age, net: Multiplicand) -> Tally {
        let values = self.at(age);
        let claims_value = if self.units.is_none() { values.claims_tally } else { Tally::of(self.claims_value(age)) };
        claims_value - values.annuity_factor.times(net)
    }

    pub fn band_formula(self, age: Age) -> BandNet {
        BandNet { claim: self.claim(age) }
    }

    pub fn new_gross_formula(self, age: Age) -> NewGross {
        let values = self.at(age);
        NewGross {
            claims_value: self.claims_value(age),
            annuity: values.annuity,
            unit_costs: self.scale(values.costs + values.relief),
            loadings: values.loadings,
            zillmer_rate: values.zillmer_rate,
        }
    }

    pub fn new_net_formula(self, age: Age) -> NewNet {
        NewNet {
            claims_value: self.claims_value(age),
            zillmer_rate: self.at(age).zillmer_rate,
            gross: self.new_gross(age),
            annuity: self.at(age).annuity,
        }
    }

    /// `B(x)`, as the basis has worked it out.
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

    /// Absent unless `round_premium` applies.
    pub fn settled_formula(self, age: Age, net: Decimal) -> Option<SettledNet> {
        let values = self.at(age);
        let applies = self.basis.spec.conventions.round_premium && values.saves;
        applies.then(|| SettledNet { gross: self.gross(age, net), loadings: values.loadings, costs: self.costs(age) })
    }

    /// `net` after `round_premium`.
    pub fn settled(self, age: Age, net: Decimal) -> Decimal {
        self.settled_formula(age, net).map_or(net, Formula::value)
    }
}
