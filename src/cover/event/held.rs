//! Why a well-formed event does not fit its history.

use super::field::StandbyKind;
use crate::base::calendar::{Date, Year};
use crate::base::names::{CoverId, EventId, TariffCode};

/// The messages name no birth date and no amount, so they may be logged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Held {
    #[error("the cover has no entry or opening balance before this event")]
    NoEntry,
    #[error("the cover already has an entry or opening balance")]
    AlreadyEntered,
    #[error("the cover ended on {0}")]
    Ended(Date),
    #[error("tariff {0} is not configured")]
    UnknownTariff(TariffCode),
    #[error("tariff {0} has no basis in force on {1} for the cover's sex")]
    NoBasis(TariffCode, Date),
    #[error("tariff {0} has no basis that is valid from {1} for the cover's sex and in force by the opening balance")]
    UnknownBasis(TariffCode, Date),
    #[error("tariff {0} has no premium for the person's age")]
    AgeNotInsurable(TariffCode),
    #[error("the cover has a reserve, and tariff {0} builds none at the person's age")]
    ReserveWouldBeLost(TariffCode),
    #[error("a change from a unisex to a sex-specific tariff is not allowed (§ 204 VVG)")]
    UnisexToSexSpecific,
    #[error("on standby a cover takes only premium_adjustment, standby_end and exit")]
    OnStandby,
    #[error("the cover is not on standby")]
    NotOnStandby,
    #[error("the basis of tariff {0} has no price for a {1} standby")]
    NoStandbyPrice(TariffCode, StandbyKind),
    #[error("a partial standby must start on the day of the entry")]
    PartialStandbyAfterEntry,
    #[error("the cover has no option on tariff {0} in this year")]
    NoOption(TariffCode),
    #[error("cover {0} cannot be merged: it must be another cover of the person, in force and not on standby")]
    CannotMerge(CoverId),
    #[error("on the day of its opening balance, a cover merges only with other migrated ones")]
    MergeOnMigrationDay,
    #[error("the standard tariff is open only by a tariff change, after ten insured years")]
    TooFewInsuredYears,
    #[error("the standard tariff is open from 65, and from 55 with an income or joint_income within the year's limit")]
    NotEligibleForStandard,
    #[error("the year {0} declares no income_limit to compare the income with")]
    NoIncomeLimit(Year),
    #[error("a single premium needs a cover that builds a reserve")]
    NoReserve,
    #[error("the discounts together would exceed the premium")]
    DiscountsAboveOne,
    #[error("the cover has no event {0} to reverse")]
    NothingToReverse(EventId),
    #[error("the reversal is part of a circle of reversals")]
    CircularReversal,
    #[error("the cover's amounts outgrew the limit, so it is not valued after {0}; check its tables")]
    BeyondLimit(Date),
}

impl Held {
    /// A stable name for scripts.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NoEntry => "no_entry",
            Self::AlreadyEntered => "already_entered",
            Self::Ended(_) => "ended",
            Self::UnknownTariff(_) => "unknown_tariff",
            Self::NoBasis(..) => "no_basis",
            Self::UnknownBasis(..) => "unknown_basis",
            Self::AgeNotInsurable(_) => "age_not_insurable",
            Self::ReserveWouldBeLost(_) => "reserve_would_be_lost",
            Self::UnisexToSexSpecific => "unisex_to_sex_specific",
            Self::OnStandby => "on_standby",
            Self::NotOnStandby => "not_on_standby",
            Self::NoStandbyPrice(..) => "no_standby_price",
            Self::PartialStandbyAfterEntry => "partial_standby_after_entry",
            Self::NoOption(_) => "no_option",
            Self::CannotMerge(_) => "cannot_merge",
            Self::MergeOnMigrationDay => "merge_on_migration_day",
            Self::TooFewInsuredYears => "too_few_insured_years",
            Self::NotEligibleForStandard => "not_eligible_for_standard",
            Self::NoIncomeLimit(_) => "no_income_limit",
            Self::NoReserve => "no_reserve",
            Self::DiscountsAboveOne => "discounts_above_one",
            Self::NothingToReverse(_) => "nothing_to_reverse",
            Self::CircularReversal => "circular_reversal",
            Self::BeyondLimit(_) => "beyond_limit",
        }
    }
}
