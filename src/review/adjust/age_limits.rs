//! Limits that depend on the tariff age.

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::calendar::Age;
use crate::cover::Limit;

/// The limit of a range of tariff ages, with both ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct AgeLimit {
    pub from_age: Age,
    pub to_age: Age,
    #[serde(flatten)]
    pub limit: Limit,
}

/// Absent if no range has the age.
pub fn limit_at(ranges: &[AgeLimit], age: Age) -> Option<Limit> {
    ranges.iter().find(|range| (range.from_age..=range.to_age).contains(&age)).map(|range| range.limit)
}

pub fn limits_rise(limit: Limit) -> bool {
    limit.max_increase.is_some() || limit.max_increase_rate.is_some()
}

/// Both limits at once: of each kind, the lower.
pub fn tighter(one: Limit, other: Limit) -> Limit {
    let lower = |one: Option<Decimal>, other| one.into_iter().chain(other).min();
    Limit {
        max_increase: lower(one.max_increase, other.max_increase),
        max_increase_rate: lower(one.max_increase_rate, other.max_increase_rate),
        discount_until: one.discount_until.or(other.discount_until),
    }
}
