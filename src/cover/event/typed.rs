//! Events: what happened to a cover, and when.

use rust_decimal::Decimal;
use serde::Serialize;

use super::add_ons::Arrangement;
use super::field::{EventType, ExitReason};
use super::opening::Opening;
use crate::base::calendar::{Date, Year};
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
    Amendment(Box<Arrangement>),
    StandbyStart(StandbyRequest),
    StandbyEnd,
    OptionExercise(TariffCode),
    Exit(ExitReason),
    Reversal(EventId),
    Reinstatement,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub birth_date: Date,
    pub tariff: TariffCode,
    pub sex: Option<Sex>,
    pub arrangement: Arrangement,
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

#[derive(Clone, Debug, PartialEq)]
pub struct TariffChange {
    pub tariff: TariffCode,
    pub arrangement: Arrangement,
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
            arrangement: Arrangement::default(),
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
    /// The limit is granted as a discount through this year, and not for life.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount_until: Option<Year>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StandbyRequest {
    Full,
    Risk,
    Partial(TariffCode),
    Emergency(TariffCode),
    Dormant,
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
            Self::Reinstatement => EventType::Reinstatement,
        }
    }

    /// That of an entry or an opening balance.
    pub fn entry(&self) -> Option<&Entry> {
        match self {
            Self::Entry(entry) | Self::OpeningBalance(entry, _) => Some(entry),
            _ => None,
        }
    }

    /// The main cover that it names.
    pub fn part_of(&self) -> Option<&CoverId> {
        match self {
            Self::Entry(entry) | Self::OpeningBalance(entry, _) => entry.arrangement.part_of.as_ref(),
            Self::TariffChange(change) => change.arrangement.part_of.as_ref(),
            Self::Amendment(arrangement) => arrangement.part_of.as_ref(),
            _ => None,
        }
    }
}

impl Event {
    /// An event that is not in any history, for asking "what if".
    pub fn trial(id: EventId, cover: CoverId, effective: Date, change: Change) -> Self {
        Self { id, cover, effective, seq: 0, billed_premium: None, change }
    }
}
