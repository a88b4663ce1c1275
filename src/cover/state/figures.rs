//! What a cover's state is worth.

use rust_decimal::Decimal;

use super::{Components, Cover, Method};
use crate::base::calendar::Age;
use crate::base::formula::{Formula, formula};
use crate::base::money::{Fraction, Multiplicand, Tally};
use crate::tariff::{FundGrowth, SurchargePaid};

formula! {
    /// A risk standby's reserve earns interest and inherits, and no more. A dormant one does not even inherit.
    CarriedReserve: "Reserve at the next age, without savings or claims", "§ 204(5) VVG, technical basis";
    given reserve as "V", growth as "r";
    "V(u+1)" = reserve * growth
}

/// A value at the attained age `u`, and at `u + 1`. The balance on 31 December lies between them.
#[derive(Clone, Copy)]
pub struct WholeAges {
    pub attained: Tally,
    pub next: Tally,
}

impl Cover<'_> {
    /// `a(u)`.
    pub fn annuity(&self) -> Decimal {
        self.plan.terms.at(self.age()).annuity
    }

    /// The technical interest rate of the reserve and the funds.
    pub fn interest(&self) -> Decimal {
        self.plan.spec().interest
    }

    /// `θ` of the cover's present year.
    pub fn weight(&self, method: Method) -> Fraction {
        method.weight(self.contract.birth_date, self.year)
    }

    /// `V(u)`.
    pub fn reserve(&self) -> Decimal {
        match self.carried_reserve() {
            Some(reserve) => reserve,
            None if self.discount.is_none() => self.plan.reserve(self.age()),
            None => self.plan.reserve(self.age()) + self.discount_value(self.age()),
        }
    }

    /// Whether a reserve goes on into the next age; not for a child, or in an expiring tariff's last year.
    pub fn keeps_saving(&self) -> bool {
        self.saves() && self.plan.saves(self.age() + 1)
    }

    /// `r`, which is interest alone while the cover lies dormant.
    pub fn growth(&self) -> Decimal {
        if self.lies_dormant() { Decimal::ONE + self.interest() } else { self.plan.terms.at(self.age()).growth }
    }

    /// The same for the funds.
    pub fn fund_growth(&self) -> FundGrowth {
        if self.lies_dormant() {
            FundGrowth::uniform(self.growth())
        } else {
            self.plan.terms.at(self.age()).fund_growth
        }
    }

    pub fn pays_surcharge_in_advance(&self) -> bool {
        self.plan.spec().conventions.surcharge_paid == SurchargePaid::YearlyInAdvance
    }

    /// Absent unless the cover carries its reserve.
    pub fn carried_reserve_formula(&self) -> Option<CarriedReserve> {
        Some(CarriedReserve { reserve: self.carried_reserve()?, growth: self.growth() })
    }

    /// `V(u+1)` on the same net premium.
    pub fn next_reserve(&self) -> Decimal {
        if !self.keeps_saving() {
            return Decimal::ZERO;
        }
        if let Some(carried) = self.carried_reserve_formula() {
            return carried.value();
        }
        self.plan.terms.next_reserve_formula(self.age(), self.plan.net).value() + self.discount_value(self.age() + 1)
    }

    /// `V(u)` and `V(u+1)`.
    pub fn reserves(&self) -> WholeAges {
        if self.carries_reserve() || self.discount.is_some() || !self.keeps_saving() {
            return WholeAges { attained: Tally::of(self.reserve()), next: Tally::of(self.next_reserve()) };
        }
        let terms = self.plan.terms;
        let net = Multiplicand::of(self.plan.net);
        WholeAges { attained: terms.quick_reserve(self.age(), net), next: terms.quick_reserve(self.age() + 1, net) }
    }

    /// `e·a`: what the annuity for extra claims is worth at a whole age.
    pub fn extra_claims_value(&self, age: Age) -> Decimal {
        self.accounts.extra_claims * self.plan.terms.at(age).annuity
    }

    /// `L`: the part of the tariff reserve that no transfer value takes, at a whole age.
    pub fn locked_reserve(&self, age: Age) -> Decimal {
        match &self.portable {
            Some(portable) if !portable.locked_annuity.is_zero() => {
                portable.locked_annuity * self.plan.terms.at(age).annuity
            }
            _ => Decimal::ZERO,
        }
    }

    /// Whether the deterioration reserve is more than a risk standby's savings.
    pub fn has_deterioration_value(&self) -> bool {
        !self.accounts.extra_claims.is_zero() || !self.options.is_empty()
    }

    /// `E`: the part of the deterioration reserve that is a present value, at a whole age.
    pub fn deterioration_value(&self, age: Age) -> Decimal {
        self.extra_claims_value(age) + self.options.value(age)
    }

    /// What the cover holds at its attained age, with this year's payments: what an exit would release.
    pub fn holdings(&self) -> Components<Decimal> {
        Components {
            tariff_reserve: self.reserve(),
            surcharge_fund: self.accounts.surcharge_fund.sum(),
            credit_fund: self.accounts.credit_fund,
            deterioration_reserve: self.deterioration_value(self.age()) + self.accounts.standby_savings.sum(),
        }
    }
}
