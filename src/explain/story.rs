//! What an explanation is made of.

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::calendar::{Age, Date, Year};
use crate::base::formula::Working;
use crate::base::keyword::keywords;
use crate::base::money::Cents;
use crate::base::names::{CoverId, PersonId, TariffCode};
use crate::cover::{Balance, Cover, Method, Position, Record, Remark, Status};
use crate::tariff::Rules;

#[derive(Debug, Serialize)]
pub struct Explanation {
    pub person: PersonId,
    pub at: Date,
    pub method: Method,
    pub covers: Vec<Story>,
}

/// One cover, from its first event on.
#[derive(Debug, Serialize)]
pub struct Story {
    pub cover: CoverId,
    pub steps: Vec<Moment>,
    pub year_ends: Vec<YearEnd>,
    /// Absent unless the cover is in force on the day asked for.
    pub figures: Option<Figures>,
}

keywords! {
    Occasion {
        Event = "event",
        NewYear = "new_year",
        FundsUsed = "funds_used",
        FundsJoined = "funds_joined",
        /// An event of another cover has changed this one.
        WithOtherCover = "with_other_cover",
        Graduation = "graduation",
        StartsPaying = "starts_paying",
        Draw = "draw",
        NewPrice = "new_price",
        Merged = "merged",
        Leaving = "leaving",
        YearEnd = "year_end",
        /// The coming 31 December, if no further event came.
        ExpectedYearEnd = "expected_year_end",
    }
}

keywords! {
    Fate {
        Applied = "applied",
        Held = "held",
        Reversed = "reversed",
        /// It takes effect after the day asked for.
        Later = "later",
    }
}

#[derive(Debug, Serialize)]
pub struct Moment {
    pub date: Date,
    pub occasion: Occasion,
    pub event: Option<Happening>,
    /// The cover after this step.
    pub state: Option<State>,
    pub workings: Vec<Working>,
    pub remarks: Vec<Remark>,
}

#[derive(Debug, Serialize)]
pub struct Happening {
    pub log_position: u64,
    pub outcome: Fate,
    pub reason: Option<String>,
    pub fields: Record,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct State {
    pub tariff: TariffCode,
    pub basis: String,
    pub interest: Decimal,
    pub age: Age,
    pub status: Status,
    pub monthly_premium: Cents,
}

#[derive(Debug, Serialize)]
pub struct YearEnd {
    pub year: Year,
    #[serde(flatten)]
    pub state: State,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

/// The day asked for: each component is `cents(begin + days/of_days · (end − begin))`.
#[derive(Debug, Serialize)]
pub struct Figures {
    #[serde(flatten)]
    pub state: State,
    pub monthly_surcharge: Cents,
    pub begin: Balance,
    pub end: Balance,
    pub days: u32,
    pub of_days: u32,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

impl State {
    pub fn of(cover: &Cover<'_>, rules: &Rules) -> Self {
        let mut basis = cover.plan.terms.basis.label();
        // On partial standby the reserve is another tariff's.
        if cover.plan.tariff.index != cover.tariff().index {
            basis += &format!(" of {}", cover.plan.tariff.code);
        }
        Self {
            tariff: cover.tariff().code.clone(),
            basis,
            interest: cover.interest(),
            age: cover.age(),
            status: cover.status(),
            monthly_premium: cover.premium(rules).payable,
        }
    }
}

impl Figures {
    pub fn of(cover: &Cover<'_>, position: &Position, day: Date, rules: &Rules) -> Self {
        let accrued = position.accrued(day);
        let reserve = position.balance_on(day);
        Self {
            state: State::of(cover, rules),
            monthly_surcharge: position.surcharge,
            begin: position.begin,
            end: position.end,
            days: accrued.part,
            of_days: accrued.whole,
            reserve,
            total_reserve: reserve.total(),
        }
    }
}
