//! What a cell holds.

use rust_decimal::Decimal;

use crate::base::money::Cents;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Money(Cents),
    Count(i64),
}

impl Figure {
    pub fn number(self) -> Decimal {
        match self {
            Self::Money(amount) => amount.euros(),
            Self::Count(count) => count.into(),
        }
    }
}
