//! What an opening balance states beyond an entry: every state that a cover can have on 31 December.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::base::calendar::{Age, Date, Year};
use crate::base::money::Cents;
use crate::base::names::TariffCode;

#[derive(Clone, Debug, PartialEq)]
pub struct Opening {
    pub entry_date: Date,
    pub entry_age: Option<Age>,
    pub zillmer_amount: Option<Decimal>,
    pub monthly_premium: Decimal,
    /// `Z`, where the gross premium is negative.
    pub net_premium: Option<Decimal>,
    pub credit_fund: Decimal,
    pub deterioration_reserve: Decimal,
    pub standby_savings: Decimal,
    pub basis: Option<Date>,
    pub legacy_reserve: Option<Decimal>,
    pub joint_income: Option<Decimal>,
    pub phased_surcharge: bool,
    pub first_entry_age: Option<Age>,
    pub full_cover_since: Option<Date>,
    pub portability: Portability,
    pub remembered: Option<Remembered>,
    pub standby: Option<OpeningStandby>,
    pub options: Option<Grant>,
    pub discount: Option<Discount>,
}

/// What the transfer value rests on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Portability {
    pub since: Option<Date>,
    pub entry_age: Option<Age>,
    pub zillmer_amount: Option<Decimal>,
    pub basic_tariff_reserve: Option<Decimal>,
    pub basic_tariff_reserve_year: Option<Year>,
    pub locked_reserve: Option<Decimal>,
    pub fund: Option<Decimal>,
}

/// A change that the person had to make, and may undo (§ 13(4) KVAV, § 204(2) VVG).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reduction {
    pub day: Date,
    pub former_tariff: TariffCode,
    pub former_units: Decimal,
    /// `X`: what the floor moved to the credit fund.
    pub amount: Decimal,
}

/// Such a change, and why it was made.
#[derive(Clone, Debug, PartialEq)]
pub struct Remembered {
    pub change: Reduction,
    pub need_ended: Option<Date>,
    pub in_need: Option<bool>,
    pub compulsory: Option<bool>,
}

/// Each `reserve` is the day's tariff reserve under `mean`.
#[derive(Clone, Debug, PartialEq)]
pub enum OpeningStandby {
    Full,
    Risk { since: Date, reserve: Decimal },
    Partial { tariff: TariffCode, monthly_premium: Decimal, basis: Option<Date> },
    Emergency { tariff: TariffCode, reserve: Decimal },
    Dormant { reserve: Decimal },
}

/// When options were granted, and the `valid_from` of the basis that granted them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grant {
    pub day: Date,
    /// Absent if it is that day's.
    pub basis: Option<Date>,
}

/// A part of the premium that the reserve pays for some years (befristeter Nachlass).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Discount {
    /// `d`.
    pub monthly: Cents,
    pub last_year: Year,
}
