//! Reads a typed event from its flat record.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::field::{EventType, Field, StandbyKind};
use super::record::{Record, Value};
use super::typed::{AddOns, Amendment, Change, Entry, Event, Limit, Opening, Reduction, StandbyRequest, TariffChange};
use crate::base::calendar::Date;
use crate::base::names::CoverId;

/// A field that the event's type needs is absent.
#[derive(Debug, thiserror::Error)]
#[error("{0} is missing")]
pub struct Missing(pub Field);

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
            EventType::StandbyStart => Change::StandbyStart(standby_request(record)?),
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
    match record.name(field) {
        "" => Err(Missing(field)),
        name => Ok(name),
    }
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
        family_member: flag(F::FamilyMember),
        remainder_from: covers(record, F::RemainderFrom),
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
        phased_surcharge: record.flag(F::PhasedSurcharge).unwrap_or_default(),
        first_entry_age: record.number(F::FirstEntryAge).and_then(|age| age.to_i32()),
        portable_since: record.date(F::PortableSince),
        locked_reserve: record.number(F::LockedReserve),
        portable_fund: record.number(F::PortableFund),
        reduction: reduction(record)?,
        need_ended: record.date(F::NeedEnded),
    }))
}

/// Any of its fields needs the day and the former tariff.
fn reduction(record: &Record) -> Result<Option<Reduction>, Missing> {
    use Field as F;
    let fields = [F::ReducedOn, F::ReducedFrom, F::ReducedUnits, F::ReducedAmount, F::NeedEnded];
    if fields.iter().all(|&field| record.get(field).is_none()) {
        return Ok(None);
    }
    Ok(Some(Reduction {
        day: date(record, F::ReducedOn)?,
        former_tariff: name(record, F::ReducedFrom)?.into(),
        former_units: record.number(F::ReducedUnits).unwrap_or(Decimal::ONE),
        amount: record.number(F::ReducedAmount).unwrap_or_default(),
    }))
}

fn standby_request(record: &Record) -> Result<StandbyRequest, Missing> {
    Ok(match record.word(Field::Kind).ok_or(Missing(Field::Kind))? {
        StandbyKind::Full => StandbyRequest::Full,
        StandbyKind::Risk => StandbyRequest::Risk,
        StandbyKind::Partial => StandbyRequest::Partial(name(record, Field::Tariff)?.into()),
    })
}

fn tariff_change(record: &Record) -> Result<Box<TariffChange>, Missing> {
    use Field as F;
    let flag = |field| record.flag(field).unwrap_or_default();
    Ok(Box::new(TariffChange {
        tariff: name(record, F::Tariff)?.into(),
        risk_loading: record.number(F::RiskLoading),
        units: record.number(F::Units),
        compulsory: flag(F::Compulsory),
        from_covers: covers(record, F::FromCovers),
        income: record.number(F::Income),
        joint_income: record.number(F::JointIncome),
        by_agreement: flag(F::ByAgreement),
        pensioner: flag(F::Pensioner),
        family_member: flag(F::FamilyMember),
    }))
}

/// Sorted, and each once.
fn covers(record: &Record, field: Field) -> Vec<CoverId> {
    let Some(Value::Names(names)) = record.get(field) else { return Vec::new() };
    let mut covers: Vec<CoverId> = names.iter().map(|name| name.as_str().into()).collect();
    covers.sort();
    covers.dedup();
    covers
}
