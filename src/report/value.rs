//! One cell or figure of a report, and how people read it.

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::base::keyword::Keyword;
use crate::base::language::Language;
use crate::base::money::{Cents, round};
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};

pub const SHARE_MARK: char = '≈';

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Empty,
    /// An id, a code or what a user wrote. It is the same in each language.
    Text(String),
    /// The program's own words.
    Phrase(String),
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
    String => Value::Phrase,
    Cents => Value::Money,
    Decimal => Value::Number,
    Date => Value::Date,
    DateTime<Utc> => |time: DateTime<Utc>| Value::Phrase(time.format("%Y-%m-%d %H:%M:%S UTC").to_string()),
    i64 => Value::Count,
    u64 => |count: u64| Value::Count(count as i64),
    usize => |count: usize| Value::Count(count as i64),
    i32 => |number: i32| Value::Number(number.into()),
    bool => |flag| Value::from(if flag { "yes" } else { "no" }),
    &str => |words: &str| Value::Phrase(words.to_owned()),
    &String => |words: &String| Value::Phrase(words.clone()),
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

    /// As people read it.
    pub fn shown(&self, language: Language) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
            Self::Phrase(words) => language.say(words),
            Self::Money(amount) => language.in_groups(&amount.to_string()),
            Self::Share(amount) => format!("{SHARE_MARK}\u{a0}{}", Self::Money(*amount).shown(language)),
            Self::Count(count) => language.in_groups(&count.to_string()),
            Self::Number(number) => language.number(&number.to_string()),
            Self::Percent(rate) => language.number(&in_percent(*rate)),
            Self::Date(date) => language.date(*date),
        }
    }
}

/// An amount or a count within a sentence, which is English until it is shown.
pub fn grouped(figure: impl Into<Value>) -> String {
    figure.into().shown(Language::English)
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
