//! Why a well-formed event does not fit its history.

use serde::{Deserialize, Serialize};

use super::field::StandbyKind;
use crate::base::calendar::{Date, Year};
use crate::base::names::{CoverId, EventId, TariffCode};

/// Declares each reason with its code and its message.
macro_rules! reasons {
    ($($name:ident $(($($detail:ty),+))? = $code:literal: $message:literal;)+) => {
        /// The messages name no birth date and no amount, so they may be logged.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
        pub enum Held {
            $(#[error($message)] $name $(($($detail),+))?,)+
        }

        impl Held {
            #[cfg(test)]
            pub const CODES: &[&str] = &[$($code),+];

            /// A stable name for scripts.
            pub fn code(&self) -> &'static str {
                match self {
                    $(Self::$name { .. } => $code,)+
                }
            }
        }
    };
}

reasons! {
    NoEntry = "no_entry":
        "the cover has no entry or opening balance before this event";
    AlreadyEntered = "already_entered":
        "the cover already has an entry or opening balance";
    Ended(Date) = "ended":
        "the cover ended on {0}";
    UnknownTariff(TariffCode) = "unknown_tariff":
        "tariff {0} is not configured";
    NoBasis(TariffCode, Date) = "no_basis":
        "tariff {0} has no basis in force on {1} for the cover's sex";
    UnknownBasis(TariffCode, Date) = "unknown_basis":
        "tariff {0} has no basis that is valid from {1} for the cover's sex and in force by the opening balance";
    AgeNotInsurable(TariffCode) = "age_not_insurable":
        "tariff {0} has no premium for the person's age";
    ReserveWouldBeLost(TariffCode) = "reserve_would_be_lost":
        "the cover has a reserve, and tariff {0} builds none at the person's age";
    UnisexToSexSpecific = "unisex_to_sex_specific":
        "a change from a unisex to a sex-specific tariff is not allowed (§ 204 VVG)";
    OnStandby = "on_standby":
        "on standby a cover takes only premium_adjustment, standby_end and exit";
    NotOnStandby = "not_on_standby":
        "the cover is not on standby";
    NoStandbyPrice(TariffCode, StandbyKind) = "no_standby_price":
        "the basis of tariff {0} has no price for a {1} standby";
    PartialStandbyAfterEntry = "partial_standby_after_entry":
        "a partial standby must start on the day of the entry";
    NoOption(TariffCode) = "no_option":
        "the cover has no option on tariff {0} in this year";
    CannotMerge(CoverId) = "cannot_merge":
        "cover {0} cannot be merged: it must be another cover of the person, in force, not on standby, and not this one's main cover";
    MergeOnMigrationDay = "merge_on_migration_day":
        "on the day of its opening balance, a cover merges only with other migrated ones";
    TooFewInsuredYears = "too_few_insured_years":
        "the standard tariff is open to a family_member, and otherwise only by a tariff change after ten years of full cover";
    NotEligibleForStandard = "not_eligible_for_standard":
        "the standard tariff is open from 65, and from 55 or to a pensioner with an income or joint_income within the year's limit";
    NoIncomeLimit(Year) = "no_income_limit":
        "the year {0} declares no income_limit to compare the income with";
    NoReserve = "no_reserve":
        "a single premium, a temporary discount, a carried reserve or a net premium needs a cover that builds a reserve";
    DiscountsAboveOne = "discounts_above_one":
        "the discounts together would exceed the premium";
    NothingToReverse(EventId) = "nothing_to_reverse":
        "the cover has no event {0} to reverse";
    CircularReversal = "circular_reversal":
        "the reversal is part of a circle of reversals";
    BeyondLimit(Date) = "beyond_limit":
        "the cover's amounts outgrew the limit, so it is not valued after {0}; check its tables";
    UnlikeLines(TariffCode, TariffCode) = "unlike_lines":
        "the reserve of tariff {0} cannot go into tariff {1}, which is of another line (§ 12 KVAV)";
    NoRemainder(CoverId) = "no_remainder":
        "cover {0} leaves no remainder here: it must be a full cover that left by transfer the day before, named once, by an entry into a supplementary tariff that builds a reserve (§ 204(1) VVG)";
    EmergencyTariff(TariffCode) = "emergency_tariff":
        "tariff {0} is an emergency tariff, to which only a standby of the kind emergency leads (§ 193(7) VVG)";
    NoEmergencyTariff(TariffCode) = "no_emergency_tariff":
        "tariff {0} does not have the role emergency";
    EmergencyOnOneFullCover = "emergency_on_one_full_cover":
        "only one full cover of a person takes the emergency tariff; the others take the kind dormant";
    InNeed = "in_need":
        "the contract of a person in need does not lie dormant (§ 193(6) VVG)";
    CareNeverDormant = "care_never_dormant":
        "compulsory care does not lie dormant";
    NoMainCover(CoverId) = "no_main_cover":
        "cover {0} cannot be the main cover: it must be another cover of the person, in force and not attached itself";
    HasAttachedCovers = "has_attached_covers":
        "a cover to which others are attached cannot be attached itself";
    ReliefWithoutMain(TariffCode) = "relief_without_main":
        "tariff {0} is a relief, and needs part_of to name the cover that it relieves";
    MainOnStandby(CoverId) = "main_on_standby":
        "the cover stays on standby as long as its main cover {0} does";
    LayerOnStandby(CoverId) = "layer_on_standby":
        "the change would apply to the layer {0}, which is on standby";
    FreeOutsideCare = "free_outside_care":
        "only compulsory care can be free";
    FreeWithReserve = "free_with_reserve":
        "a cover that has a reserve cannot be free";
    NoOptionsOffered(TariffCode, Date) = "no_options_offered":
        "tariff {0} granted the cover no options on {1}";
    NotReinstatable = "not_reinstatable":
        "only a cover that has ended by an exit for the reason lapse, insurer or other can be reinstated";
}
