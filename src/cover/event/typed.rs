//! Events: what happened to a cover, and when.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::field::{EventType, ExitReason, Field, StandbyKind};
use super::record::{Record, Value};
use crate::base::calendar::Date;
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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AddOns {
    pub risk_loading: Decimal,
    pub group_discount: Decimal,
    pub exclusion_discount: Decimal,
    /// Hilfebedürftig (§ 152(4) VAG).
    pub in_need: bool,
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
}

impl TariffChange {
    /// A change of tariff and nothing else.
    pub fn to(tariff: TariffCode) -> Self {
        let from_covers = Vec::new();
        Self {
            tariff,
            risk_loading: None,
            units: None,
            compulsory: false,
            from_covers,
            income: None,
            joint_income: None,
        }
    }
}

/// The most that an adjustment may add to the monthly premium (Limitierung); the lower of the two wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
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

/// A field that the event's type needs is absent.
#[derive(Debug, thiserror::Error)]
#[error("{0} is missing")]
pub struct Missing(pub Field);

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

/// Only checks that the needed fields are there. Bounds are checked on input, so that a stored event always reads.
impl TryFrom<&Record> for Event {
    type Error = Missing;

    fn try_from(record: &Record) -> Result<Self, Missing> {
        use Field as F;
        let number = |field| record.number(field);
        let change = match record.word(F::Type).ok_or(Missing(F::Type))? {
            EventType::Entry => Change::Entry(entry(record)?),
            EventType::OpeningBalance => Change::OpeningBalance(entry(record)?, opening(record)?),
            EventType::TariffChange => Change::TariffChange(tariff_change(record)?),
            EventType::PremiumAdjustment => Change::PremiumAdjustment(Limit {
                max_increase: number(F::MaxIncrease),
                max_increase_rate: number(F::MaxIncreaseRate),
            }),
            EventType::SinglePremium => Change::SinglePremium(number(F::Amount).ok_or(Missing(F::Amount))?),
            EventType::Amendment => Change::Amendment(Box::new(Amendment {
                risk_loading: number(F::RiskLoading),
                group_discount: number(F::GroupDiscount),
                exclusion_discount: number(F::ExclusionDiscount),
                in_need: record.flag(F::InNeed),
            })),
            EventType::StandbyStart => Change::StandbyStart(match record.word(F::Kind).ok_or(Missing(F::Kind))? {
                StandbyKind::Full => StandbyRequest::Full,
                StandbyKind::Risk => StandbyRequest::Risk,
                StandbyKind::Partial => StandbyRequest::Partial(name(record, F::Tariff)?.into()),
            }),
            EventType::StandbyEnd => Change::StandbyEnd,
            EventType::OptionExercise => Change::OptionExercise(name(record, F::Tariff)?.into()),
            EventType::Exit => Change::Exit(record.word(F::Reason).ok_or(Missing(F::Reason))?),
            EventType::Reversal => Change::Reversal(name(record, F::Reverses)?.into()),
        };
        Ok(Self {
            id: name(record, F::Id)?.into(),
            cover: name(record, F::Cover)?.into(),
            effective: date(record, F::Effective)?,
            seq: number(F::Seq).and_then(|seq| seq.to_i64()).unwrap_or(0),
            billed_premium: number(F::BilledPremium),
            change,
        })
    }
}

fn name(record: &Record, field: Field) -> Result<&str, Missing> {
    Some(record.name(field)).filter(|name| !name.is_empty()).ok_or(Missing(field))
}

fn date(record: &Record, field: Field) -> Result<Date, Missing> {
    record.date(field).ok_or(Missing(field))
}

fn entry(record: &Record) -> Result<Box<Entry>, Missing> {
    use Field as F;
    let number = |field| record.number(field).unwrap_or_default();
    let flag = |field| record.flag(field).unwrap_or_default();
    Ok(Box::new(Entry {
        birth_date: date(record, F::BirthDate)?,
        tariff: name(record, F::Tariff)?.into(),
        sex: record.word(F::Sex),
        add_ons: AddOns {
            risk_loading: number(F::RiskLoading),
            group_discount: number(F::GroupDiscount),
            exclusion_discount: number(F::ExclusionDiscount),
            in_need: flag(F::InNeed),
        },
        surcharge: record.flag(F::Surcharge).unwrap_or(true),
        units: record.number(F::Units).unwrap_or(Decimal::ONE),
        transfer_value: number(F::TransferValue),
        surcharge_fund: number(F::SurchargeFund),
        group: flag(F::Group),
        beihilfe: flag(F::Beihilfe),
        newborn: flag(F::Newborn),
    }))
}

fn opening(record: &Record) -> Result<Box<Opening>, Missing> {
    use Field as F;
    Ok(Box::new(Opening {
        entry_date: date(record, F::EntryDate)?,
        monthly_premium: record.number(F::MonthlyPremium).ok_or(Missing(F::MonthlyPremium))?,
        credit_fund: record.number(F::CreditFund).unwrap_or_default(),
        deterioration_reserve: record.number(F::DeteriorationReserve).unwrap_or_default(),
        basic_tariff_reserve: record.number(F::BasicTariffReserve),
        basis: record.date(F::Basis),
        legacy_reserve: record.number(F::LegacyReserve),
        joint_income: record.number(F::JointIncome),
    }))
}

fn tariff_change(record: &Record) -> Result<Box<TariffChange>, Missing> {
    use Field as F;
    let mut from_covers: Vec<CoverId> = match record.get(F::FromCovers) {
        Some(Value::Names(names)) => names.iter().map(|name| name.as_str().into()).collect(),
        _ => Vec::new(),
    };
    from_covers.sort();
    from_covers.dedup();
    Ok(Box::new(TariffChange {
        tariff: name(record, F::Tariff)?.into(),
        risk_loading: record.number(F::RiskLoading),
        units: record.number(F::Units),
        compulsory: record.flag(F::Compulsory).unwrap_or_default(),
        from_covers,
        income: record.number(F::Income),
        joint_income: record.number(F::JointIncome),
    }))
}
