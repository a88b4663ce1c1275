//! Events: what happened to a cover, and when.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::field::{EventType, ExitReason};
use crate::base::calendar::{Age, Date};
use crate::base::names::{CoverId, EventId, TariffCode};
use crate::tariff::Sex;

/// One event of a person's history. The person is the history's.
#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub id: EventId,
    pub cover: CoverId,
    pub effective: Date,
    pub seq: i64,
    /// What the administration system charges a month; only compared.
    pub billed_premium: Option<Decimal>,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::enum_variant_names, reason = "the variants are named for the types of event")]
pub enum Change {
    Entry(Box<Entry>),
    OpeningBalance(Box<Entry>, Box<Opening>),
    TariffChange(Box<TariffChange>),
    PremiumAdjustment(Limit),
    SinglePremium(Decimal),
    Amendment(Box<Amendment>),
    StandbyStart(StandbyRequest),
    StandbyEnd,
    OptionExercise(TariffCode),
    Exit(ExitReason),
    Reversal(EventId),
}

/// What is added to or taken off the tariff's premium.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AddOns {
    pub risk_loading: Decimal,
    pub group_discount: Decimal,
    pub exclusion_discount: Decimal,
    /// Hilfebedürftig (§ 152(4) VAG).
    pub in_need: bool,
}

impl AddOns {
    pub fn discounts(&self) -> Decimal {
        self.group_discount + self.exclusion_discount
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub birth_date: Date,
    pub tariff: TariffCode,
    pub sex: Option<Sex>,
    pub add_ons: AddOns,
    pub surcharge: bool,
    pub units: Decimal,
    pub transfer_value: Decimal,
    pub surcharge_fund: Decimal,
    pub group: bool,
    pub beihilfe: bool,
    pub newborn: bool,
    pub family_member: bool,
    pub remainder_from: Vec<CoverId>,
}

/// What an opening balance states beyond an entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Opening {
    pub entry_date: Date,
    pub monthly_premium: Decimal,
    pub credit_fund: Decimal,
    pub deterioration_reserve: Decimal,
    pub basic_tariff_reserve: Option<Decimal>,
    pub basis: Option<Date>,
    pub legacy_reserve: Option<Decimal>,
    pub joint_income: Option<Decimal>,
    pub phased_surcharge: bool,
    pub first_entry_age: Option<Age>,
    pub portable_since: Option<Date>,
    pub locked_reserve: Option<Decimal>,
    pub portable_fund: Option<Decimal>,
    pub reduction: Option<Reduction>,
    pub need_ended: Option<Date>,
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

#[derive(Clone, Debug, PartialEq)]
pub struct TariffChange {
    pub tariff: TariffCode,
    pub risk_loading: Option<Decimal>,
    pub units: Option<Decimal>,
    pub compulsory: bool,
    pub from_covers: Vec<CoverId>,
    pub income: Option<Decimal>,
    pub joint_income: Option<Decimal>,
    pub by_agreement: bool,
    pub pensioner: bool,
    pub family_member: bool,
}

impl TariffChange {
    /// A change of tariff and nothing else.
    pub fn to(tariff: TariffCode) -> Self {
        Self {
            tariff,
            risk_loading: None,
            units: None,
            compulsory: false,
            from_covers: Vec::new(),
            income: None,
            joint_income: None,
            by_agreement: false,
            pensioner: false,
            family_member: false,
        }
    }
}

/// The most that an adjustment may add to the monthly premium (Limitierung); the lower of the two wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Limit {
    pub max_increase: Option<Decimal>,
    pub max_increase_rate: Option<Decimal>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Amendment {
    pub risk_loading: Option<Decimal>,
    pub group_discount: Option<Decimal>,
    pub exclusion_discount: Option<Decimal>,
    pub in_need: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StandbyRequest {
    Full,
    Risk,
    Partial(TariffCode),
}

impl Change {
    pub fn event_type(&self) -> EventType {
        match self {
            Self::Entry(_) => EventType::Entry,
            Self::OpeningBalance(..) => EventType::OpeningBalance,
            Self::TariffChange(_) => EventType::TariffChange,
            Self::PremiumAdjustment(_) => EventType::PremiumAdjustment,
            Self::SinglePremium(_) => EventType::SinglePremium,
            Self::Amendment(_) => EventType::Amendment,
            Self::StandbyStart(_) => EventType::StandbyStart,
            Self::StandbyEnd => EventType::StandbyEnd,
            Self::OptionExercise(_) => EventType::OptionExercise,
            Self::Exit(_) => EventType::Exit,
            Self::Reversal(_) => EventType::Reversal,
        }
    }
}

impl Event {
    /// An event that is not in any history, for asking "what if".
    pub fn trial(id: EventId, cover: CoverId, effective: Date, change: Change) -> Self {
        Self { id, cover, effective, seq: 0, billed_premium: None, change }
    }
}
