//! One cell or figure of a report, and how people read it.

use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::base::money::{Cents, round};
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};

pub const SHARE_MARK: char = '≈';

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Empty,
    Text(String),
    Money(Cents),
    /// An amount that rests on a key for sharing out a total. People see a mark before it.
    Share(Cents),
    Count(i64),
    /// Shown with the digits that it has: an age, a year, a factor.
    Number(Decimal),
    Percent(Decimal),
    Date(Date),
}

macro_rules! values {
    ($($from:ty => $convert:expr),+ $(,)?) => {
        $(impl From<$from> for Value {
            fn from(value: $from) -> Self {
                $convert(value)
            }
        })+
    };
}

values! {
    String => Value::Text,
    Cents => Value::Money,
    Decimal => Value::Number,
    Date => Value::Date,
    i64 => Value::Count,
    u64 => |count: u64| Value::Count(count as i64),
    usize => |count: usize| Value::Count(count as i64),
    i32 => |number: i32| Value::Number(number.into()),
    bool => |flag| Value::from(if flag { "yes" } else { "no" }),
    &str => Value::text,
    &String => Value::text,
    &PersonId => Value::text,
    &CoverId => Value::text,
    &EventId => Value::text,
    &TariffCode => Value::text,
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Value {
    pub fn text(text: impl std::fmt::Display) -> Self {
        Self::Text(text.to_string())
    }

    pub fn word(word: impl Keyword) -> Self {
        word.name().into()
    }

    pub fn percent(rate: impl Into<Option<Decimal>>) -> Self {
        rate.into().map_or(Self::Empty, Self::Percent)
    }

    pub fn unless_zero(amount: Cents) -> Self {
        if amount.is_zero() { Self::Empty } else { amount.into() }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Money(_) | Self::Share(_) | Self::Count(_) | Self::Number(_) | Self::Percent(_))
    }

    /// As people read it; `grouped` sets thousands apart.
    pub fn shown(&self, grouped: bool) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
            Self::Money(amount) if grouped => in_groups(&amount.to_string()),
            Self::Money(amount) => amount.to_string(),
            Self::Share(amount) => format!("{SHARE_MARK}\u{a0}{}", Self::Money(*amount).shown(grouped)),
            Self::Count(count) => in_groups(&count.to_string()),
            Self::Number(number) => number.to_string(),
            Self::Percent(rate) => in_percent(*rate),
            Self::Date(date) => date.to_string(),
        }
    }
}

/// `0.025` as `2.50 %`.
pub fn in_percent(rate: Decimal) -> String {
    let percent = round(rate.saturating_mul(Decimal::ONE_HUNDRED), 2);
    format!("{percent:.2} %")
}

/// `0.025` as `+2.50 %`.
pub fn with_sign(rate: Decimal) -> String {
    let sign = if rate > Decimal::ZERO { "+" } else { "" };
    format!("{sign}{}", in_percent(rate))
}

/// `-1234567.50` as `-1,234,567.50`.
fn in_groups(number: &str) -> String {
    const GROUP: usize = 3;
    let first_digit = usize::from(number.starts_with('-'));
    let mut group_end = number.find('.').unwrap_or(number.len());
    let mut text = number.to_owned();
    while group_end > first_digit + GROUP {
        group_end -= GROUP;
        text.insert(group_end, ',');
    }
    text
}
