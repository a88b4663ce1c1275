//! The newest published mortality table, which may end a few ages before a basis does.

use std::fmt;

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::calendar::Age;
use crate::base::money::round;

/// The highest age that § 16 KVAV compares.
pub const OLDEST_COMPARED_AGE: Age = 95;
const CONTINUED_PLACES: u32 = 6;

/// The part of a published table that a basis needs.
pub struct NewestMortality {
    pub first_age: Age,
    /// `q` of each age from the first, up to `ω` at most; never empty.
    pub rates: Vec<Decimal>,
}

/// The ages that a published table lacks.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Continuation {
    /// `z`.
    pub last_published_age: Age,
    /// `ω`.
    pub last_age: Age,
}

impl NewestMortality {
    /// The age that a table must reach for a basis that ends at `omega`, whose own `q` bears on no present value.
    pub fn least_last_age(omega: Age) -> Age {
        OLDEST_COMPARED_AGE.min(omega - 1)
    }

    fn last_age(&self) -> Age {
        self.first_age + self.rates.len() as Age - 1
    }

    /// Absent if the table reaches `omega`.
    pub fn continuation(&self, omega: Age) -> Option<Continuation> {
        (self.last_age() < omega).then_some(Continuation { last_published_age: self.last_age(), last_age: omega })
    }

    /// `q` of an age from the first to `omega`. After the table's last age `z` it runs straight to 1:
    /// `q(x) = q(z) + (1 − q(z))·(x − z)/(ω − z)`.
    pub(super) fn at(&self, age: Age, omega: Age) -> Decimal {
        let last_age = self.last_age();
        let published = self.rates[(age.min(last_age) - self.first_age) as usize];
        if age <= last_age {
            return published;
        }
        let rise = (Decimal::ONE - published) * Decimal::from(age - last_age) / Decimal::from(omega - last_age);
        round(published + rise, CONTINUED_PLACES)
    }
}

impl fmt::Display for Continuation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { last_published_age, last_age } = self;
        write!(
            formatter,
            "ends at age {last_published_age}; from there, q is continued in a straight line to 1 at the basis's last \
             age, {last_age}"
        )
    }
}
