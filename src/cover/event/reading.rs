//! Reads a typed event from its flat record.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::add_ons::Arrangement;
use super::field::{EventType, Field, StandbyKind};
use super::opening::{Discount, Grant, Opening, OpeningStandby, Portability, Reduction, Remembered};
use super::record::{Record, Value};
use super::typed::{Change, Entry, Event, Limit, StandbyRequest, TariffChange};
use crate::base::calendar::Date;
use crate::base::money::Cents;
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
                discount_until: whole(record, F::DiscountUntil),
            }),
            EventType::SinglePremium => Change::SinglePremium(amount(record, F::Amount)?),
            EventType::Amendment => Change::Amendment(Box::new(arrangement(record))),
            EventType::StandbyStart => Change::StandbyStart(standby_request(record)?),
            EventType::StandbyEnd => Change::StandbyEnd,
            EventType::OptionExercise => Change::OptionExercise(name(record, F::Tariff)?.into()),
            EventType::Exit => Change::Exit(record.word(F::Reason).ok_or(Missing(F::Reason))?),
            EventType::Reversal => Change::Reversal(name(record, F::Reverses)?.into()),
            EventType::Reinstatement => Change::Reinstatement,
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

fn amount(record: &Record, field: Field) -> Result<Decimal, Missing> {
    record.number(field).ok_or(Missing(field))
}

/// An age or a year.
fn whole(record: &Record, field: Field) -> Option<i32> {
    record.number(field).and_then(|number| number.to_i32())
}

fn arrangement(record: &Record) -> Arrangement {
    use Field as F;
    Arrangement {
        risk_loading: record.number(F::RiskLoading),
        fixed_risk_loading: record.number(F::FixedRiskLoading).map(Cents::of),
        group_discount: record.number(F::GroupDiscount),
        exclusion_discount: record.number(F::ExclusionDiscount),
        payment_discount: record.number(F::PaymentDiscount),
        in_need: record.flag(F::InNeed),
        cap_share: record.number(F::CapShare),
        cap_from: record.date(F::CapFrom),
        free_until: record.date(F::FreeUntil),
        part_of: record.get(F::PartOf).map(|_| record.name(F::PartOf).into()),
    }
}

fn entry(record: &Record) -> Result<Box<Entry>, Missing> {
    use Field as F;
    let number = |field| record.number(field).unwrap_or_default();
    let flag = |field| record.flag(field).unwrap_or_default();
    Ok(Box::new(Entry {
        birth_date: date(record, F::BirthDate)?,
        tariff: name(record, F::Tariff)?.into(),
        sex: record.word(F::Sex),
        arrangement: arrangement(record),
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
        entry_age: whole(record, F::EntryAge),
        zillmer_amount: record.number(F::ZillmerAmount),
        monthly_premium: amount(record, F::MonthlyPremium)?,
        net_premium: record.number(F::NetPremium),
        credit_fund: record.number(F::CreditFund).unwrap_or_default(),
        deterioration_reserve: record.number(F::DeteriorationReserve).unwrap_or_default(),
        standby_savings: record.number(F::StandbySavings).unwrap_or_default(),
        basis: record.date(F::Basis),
        legacy_reserve: record.number(F::LegacyReserve),
        joint_income: record.number(F::JointIncome),
        phased_surcharge: record.flag(F::PhasedSurcharge).unwrap_or_default(),
        first_entry_age: whole(record, F::FirstEntryAge),
        full_cover_since: record.date(F::FullCoverSince),
        portability: portability(record)?,
        remembered: remembered(record)?,
        standby: opening_standby(record)?,
        options: grant(record)?,
        discount: discount(record)?,
    }))
}

fn portability(record: &Record) -> Result<Portability, Missing> {
    use Field as F;
    let basic_tariff_reserve = record.number(F::BasicTariffReserve);
    let basic_tariff_reserve_year = whole(record, F::BasicTariffReserveYear);
    if basic_tariff_reserve_year.is_some() && basic_tariff_reserve.is_none() {
        return Err(Missing(F::BasicTariffReserve));
    }
    Ok(Portability {
        since: record.date(F::PortableSince),
        entry_age: whole(record, F::PortableEntryAge),
        zillmer_amount: record.number(F::PortableZillmerAmount),
        basic_tariff_reserve,
        basic_tariff_reserve_year,
        locked_reserve: record.number(F::LockedReserve),
        fund: record.number(F::PortableFund),
    })
}

/// Any of its fields needs the day and the former tariff.
fn remembered(record: &Record) -> Result<Option<Remembered>, Missing> {
    use Field as F;
    let fields = [F::ReducedOn, F::ReducedFrom, F::ReducedUnits, F::ReducedAmount, F::NeedEnded];
    let in_need = record.flag(F::ReducedInNeed);
    let compulsory = record.flag(F::ReducedCompulsory);
    let has_reason = in_need == Some(true) || compulsory == Some(true);
    if !has_reason && fields.iter().all(|&field| record.get(field).is_none()) {
        return Ok(None);
    }
    let change = Reduction {
        day: date(record, F::ReducedOn)?,
        former_tariff: name(record, F::ReducedFrom)?.into(),
        former_units: record.number(F::ReducedUnits).unwrap_or(Decimal::ONE),
        amount: record.number(F::ReducedAmount).unwrap_or_default(),
    };
    Ok(Some(Remembered { change, need_ended: record.date(F::NeedEnded), in_need, compulsory }))
}

fn opening_standby(record: &Record) -> Result<Option<OpeningStandby>, Missing> {
    use Field as F;
    let Some(kind) = record.word(F::Kind) else { return Ok(None) };
    let tariff = || name(record, F::StandbyTariff).map(Into::into);
    let reserve = || amount(record, F::CarriedReserve);
    Ok(Some(match kind {
        StandbyKind::Full => OpeningStandby::Full,
        StandbyKind::Risk => OpeningStandby::Risk { since: date(record, F::StandbySince)?, reserve: reserve()? },
        StandbyKind::Partial => OpeningStandby::Partial {
            tariff: tariff()?,
            monthly_premium: amount(record, F::StandbyPremium)?,
            basis: record.date(F::StandbyBasis),
        },
        StandbyKind::Emergency => OpeningStandby::Emergency { tariff: tariff()?, reserve: reserve()? },
        StandbyKind::Dormant => OpeningStandby::Dormant { reserve: reserve()? },
    }))
}

fn grant(record: &Record) -> Result<Option<Grant>, Missing> {
    let basis = record.date(Field::OptionsBasis);
    match record.date(Field::OptionsSince) {
        None if basis.is_some() => Err(Missing(Field::OptionsSince)),
        day => Ok(day.map(|day| Grant { day, basis })),
    }
}

/// One of 0 euros is none.
fn discount(record: &Record) -> Result<Option<Discount>, Missing> {
    let last_year = whole(record, Field::DiscountUntil);
    match record.number(Field::TemporaryDiscount).map(Cents::of) {
        None if last_year.is_some() => Err(Missing(Field::TemporaryDiscount)),
        None | Some(Cents::ZERO) => Ok(None),
        Some(monthly) => Ok(Some(Discount { monthly, last_year: last_year.ok_or(Missing(Field::DiscountUntil))? })),
    }
}

fn standby_request(record: &Record) -> Result<StandbyRequest, Missing> {
    Ok(match record.word(Field::Kind).ok_or(Missing(Field::Kind))? {
        StandbyKind::Full => StandbyRequest::Full,
        StandbyKind::Risk => StandbyRequest::Risk,
        StandbyKind::Partial => StandbyRequest::Partial(name(record, Field::Tariff)?.into()),
        StandbyKind::Emergency => StandbyRequest::Emergency(name(record, Field::Tariff)?.into()),
        StandbyKind::Dormant => StandbyRequest::Dormant,
    })
}

fn tariff_change(record: &Record) -> Result<Box<TariffChange>, Missing> {
    use Field as F;
    let flag = |field| record.flag(field).unwrap_or_default();
    Ok(Box::new(TariffChange {
        tariff: name(record, F::Tariff)?.into(),
        arrangement: arrangement(record),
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
