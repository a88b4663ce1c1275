//! A figure with the surcharge and without it.

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::money::{Cents, ratio, round};
use crate::closing::forms::codes::FormRow;

const RATIO_PLACES: u32 = 6;

/// The effect on an amount is known even where the amount needs actuals that are missing. Such a ratio has no row.
#[derive(Debug, Serialize)]
pub struct Effect {
    pub item: String,
    /// Of the monthly premiums in F.230.01.
    #[serde(skip)]
    pub form_row: Option<FormRow>,
    pub is_ratio: bool,
    pub with: Option<Decimal>,
    pub without: Option<Decimal>,
    pub effect: Option<Decimal>,
}

#[derive(Clone, Copy)]
pub(super) struct Amount {
    /// With the surcharge. Absent if it needs actuals that are missing.
    pub total: Option<Cents>,
    /// The surcharge's part in it.
    pub effect: Cents,
}

impl Amount {
    pub fn new(total: Option<Cents>, effect: Cents) -> Self {
        Self { total, effect }
    }

    pub fn unaffected(total: Option<Cents>) -> Self {
        Self { total, effect: Cents::ZERO }
    }

    pub fn plus(self, other: Self) -> Self {
        let total = self.total.zip(other.total).map(|(own, others)| own + others);
        Self { total, effect: self.effect + other.effect }
    }

    pub fn minus(self, other: Self) -> Self {
        let total = self.total.zip(other.total).map(|(own, others)| own - others);
        Self { total, effect: self.effect - other.effect }
    }

    /// The amount with the surcharge and without it, each at least zero. Absent if the amount is.
    pub fn positive_part(self) -> Option<Self> {
        let with = self.total?.max(Cents::ZERO);
        let without = (self.total? - self.effect).max(Cents::ZERO);
        Some(Self { total: Some(with), effect: with - without })
    }

    /// The same amount, where the figure without the surcharge cannot fall below zero.
    pub fn never_negative_without(self) -> Self {
        let effect = self.total.map_or(self.effect, |total| self.effect.min(total));
        Self { effect, ..self }
    }

    fn with(self) -> Option<Decimal> {
        Some(self.total?.euros())
    }

    fn without(self) -> Option<Decimal> {
        Some((self.total? - self.effect).euros())
    }

    /// Absent if an amount is, or if the whole is zero with the surcharge or without it.
    pub fn over(self, whole: Self) -> Option<Ratio> {
        let with = ratio(self.with()?, whole.with()?)?;
        let without = ratio(self.without()?, whole.without()?)?;
        Some(Ratio { with, without })
    }

    /// As [`Self::over`], but absent unless the whole is positive both ways.
    pub fn over_positive(self, whole: Self) -> Option<Ratio> {
        let is_positive = whole.with()? > Decimal::ZERO && whole.without()? > Decimal::ZERO;
        if is_positive { self.over(whole) } else { None }
    }

    pub fn row(self, item: impl Into<String>) -> Effect {
        Effect {
            item: item.into(),
            form_row: None,
            is_ratio: false,
            with: self.with(),
            without: self.without(),
            effect: Some(self.effect.euros()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ratio {
    with: Decimal,
    without: Decimal,
}

impl Ratio {
    /// What a share leaves of the whole.
    pub fn remainder(self) -> Self {
        Self { with: Decimal::ONE - self.with, without: Decimal::ONE - self.without }
    }

    /// From this year's amount over last year's to the rate of growth.
    pub fn growth(self) -> Self {
        Self { with: self.with - Decimal::ONE, without: self.without - Decimal::ONE }
    }

    pub fn row(self, item: &str) -> Effect {
        let with = round(self.with, RATIO_PLACES);
        let without = round(self.without, RATIO_PLACES);
        Effect {
            item: item.to_owned(),
            form_row: None,
            is_ratio: true,
            with: Some(with),
            without: Some(without),
            effect: Some(with - without),
        }
    }
}
