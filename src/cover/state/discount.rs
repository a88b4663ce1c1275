//! What a temporary discount is worth. The tariff reserve holds that, beside the reserve for claims.

use rust_decimal::Decimal;

use super::Cover;
use crate::base::calendar::{Age, Year, tariff_age};
use crate::base::formula::{Formula, formula};
use crate::base::money::Cents;
use crate::tariff::Terms;

formula! {
    /// It equals `12·d + T(u+1)/r`, and is 0 after the discount's last year.
    DiscountValue: "Value of the temporary discount", "technical basis";
    given monthly: Cents as "d", annuity as "a(u, z)";
    "T(u)" = 12 * monthly * annuity
}

impl Cover<'_> {
    /// `d`, which is 0 without a discount.
    pub fn monthly_discount(&self) -> Cents {
        self.discount.map_or(Cents::ZERO, |discount| discount.monthly)
    }

    /// The present value at `age` of 1 a year through `last_year`. As in `a`, no year after `ω` counts in advance.
    pub fn annuity_through(&self, last_year: Year, terms: Terms, age: Age) -> Decimal {
        let end = tariff_age(self.contract.birth_date, last_year + 1);
        if !terms.at(age).saves {
            return Decimal::ZERO;
        }
        terms.basis.term_values(age, end.min(terms.basis.last_age().max(age) + 1)).annuity
    }

    /// Absent without a discount.
    pub fn discount_formula(&self, terms: Terms, age: Age) -> Option<DiscountValue> {
        let discount = self.discount?;
        Some(DiscountValue { monthly: discount.monthly, annuity: self.annuity_through(discount.last_year, terms, age) })
    }

    /// `T` at a whole age, on the cover's own basis.
    pub fn discount_value(&self, age: Age) -> Decimal {
        self.discount_formula(self.plan.terms, age).map_or(Decimal::ZERO, Formula::value)
    }
}
