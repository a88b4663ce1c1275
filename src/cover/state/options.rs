//! The options that a cover holds, as they were priced on the day on which they were granted.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::base::calendar::Age;
use crate::base::names::TariffCode;
use crate::cover::event::Grant;

/// The rates and costs are those of the granting basis.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options {
    /// Absent if there never were any.
    pub grant: Option<Grant>,
    pub interest: Decimal,
    pub trend: Decimal,
    pub safety: Decimal,
    pub unit_cost: Decimal,
    /// Charged in place of the calculated loading.
    pub flat: Option<Decimal>,
    pub choices: Vec<Choice>,
}

/// The right to move to one tariff in one year.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub target: TariffCode,
    pub entry_age: Age,
    /// `z`.
    pub exercise_age: Age,
    pub extra_monthly: Decimal,
    /// `P`.
    pub premium: Decimal,
    /// One for each age from the entry age to `z`.
    pub years: Vec<ChoiceYear>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChoiceYear {
    /// The choice's part of the deterioration reserve.
    pub value: Decimal,
    /// `q + w`.
    pub decrement: Decimal,
}

impl Choice {
    pub fn at(&self, age: Age) -> Option<&ChoiceYear> {
        if age < self.entry_age { None } else { self.years.get((age - self.entry_age) as usize) }
    }
}

impl Options {
    pub fn is_empty(&self) -> bool {
        self.choices.is_empty()
    }

    pub fn value(&self, age: Age) -> Decimal {
        self.choices.iter().filter_map(|choice| choice.at(age)).map(|year| year.value).sum()
    }
}
