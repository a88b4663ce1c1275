//! What a cell holds.

use std::fmt;

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::money::Cents;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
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

impl From<Cents> for Figure {
    fn from(amount: Cents) -> Self {
        Self::Money(amount)
    }
}

impl From<i64> for Figure {
    fn from(count: i64) -> Self {
        Self::Count(count)
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(formatter)
    }
}
