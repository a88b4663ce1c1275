//! What an adjustment would do, by groups of covers.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::Serialize;

use super::age_limits::AgeLimit;
use crate::base::calendar::Date;
use crate::base::money::{Cents, Tally, ratio};
use crate::base::names::TariffCode;
use crate::cover::Limit;
use crate::review::rate::change;

/// Premiums are monthly amounts payable; what funds and RfB give are single premiums.
#[derive(Debug, Serialize)]
pub struct Group {
    pub ages: String,
    pub covers: u64,
    pub premiums_before: Cents,
    pub premiums_after: Cents,
    pub mean_increase: Cents,
    pub increase_rate: Option<Decimal>,
    pub highest_increase: Cents,
    pub limited_covers: u64,
    pub from_surcharge_fund: Cents,
    pub from_credit_fund: Cents,
    pub rfb_cost: Cents,
}

#[derive(Debug, Serialize)]
pub struct Class {
    pub increase: String,
    pub covers: u64,
}

#[derive(Debug, Serialize)]
pub struct LimitCost {
    #[serde(flatten)]
    pub limit: Limit,
    pub rfb_cost: Cents,
}

/// One of the tariffs alone.
#[derive(Debug, Serialize)]
pub struct TariffPreview {
    pub tariff: TariffCode,
    pub total: Group,
    pub ages: Vec<Group>,
}

/// The persons who have an adjusted cover.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Persons {
    pub adjusted: u64,
    /// Those whose events the limit for a person has set.
    pub limited: u64,
    /// Those who stay above it, since no limit reaches one of their covers.
    pub above_limit: u64,
    /// Of one person's monthly amounts payable together.
    pub highest_increase: Option<Cents>,
}

impl Persons {
    pub(super) fn add(&mut self, other: Self) {
        self.adjusted += other.adjusted;
        self.limited += other.limited;
        self.above_limit += other.above_limit;
        self.highest_increase = self.highest_increase.max(other.highest_increase);
    }
}

#[derive(Debug, Serialize)]
pub struct Preview {
    /// The codes, with commas between them.
    pub tariff: String,
    pub at: Date,
    pub limit: Limit,
    pub total: Group,
    pub ages: Vec<Group>,
    pub classes: Vec<Class>,
    pub other_limits: Vec<LimitCost>,
    /// Covers whose adjustment would be held, by the reason. They get no event.
    pub left_out: BTreeMap<String, u64>,
    pub tariffs: Vec<TariffPreview>,
    pub age_limits: Vec<AgeLimit>,
    /// Adjusted covers whose age none of the `age_limits` has, if there are any.
    pub outside_age_limits: u64,
    pub person_max_increase: Option<Cents>,
    pub persons: Persons,
    /// What covers that are not adjusted pay more a month, as under a cap that they share with one that is.
    pub other_covers_increase: Cents,
}

/// The running sums behind a [`Group`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Sums {
    pub covers: u64,
    pub before: Cents,
    pub after: Cents,
    pub highest_increase: Option<Cents>,
    pub limited: u64,
    pub surcharge_fund: Tally,
    pub credit_fund: Tally,
    pub rfb: Tally,
}

impl Sums {
    pub fn add(&mut self, other: Self) {
        self.covers += other.covers;
        self.before += other.before;
        self.after += other.after;
        self.highest_increase = self.highest_increase.max(other.highest_increase);
        self.limited += other.limited;
        self.surcharge_fund += other.surcharge_fund;
        self.credit_fund += other.credit_fund;
        self.rfb += other.rfb;
    }

    /// A group without covers shows increases of zero.
    pub fn group(self, ages: String) -> Group {
        let increase = self.after - self.before;
        let mean_increase = ratio(increase.euros(), self.covers.into()).unwrap_or(Decimal::ZERO);
        Group {
            ages,
            covers: self.covers,
            premiums_before: self.before,
            premiums_after: self.after,
            mean_increase: Cents::of(mean_increase),
            increase_rate: change(self.before, self.after),
            highest_increase: self.highest_increase.unwrap_or(Cents::ZERO),
            limited_covers: self.limited,
            from_surcharge_fund: self.surcharge_fund.cents(),
            from_credit_fund: self.credit_fund.cents(),
            rfb_cost: self.rfb.cents(),
        }
    }
}
