//! Random changes to the configuration, and events that reach into the past.

use fastrand::Rng;
use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Year, first_of};
use crate::cover::{EventType, Field, Record, Value};
use crate::tariff::{Basis, BasisSpec, Rules, Tariff};

pub const YEARS: std::ops::RangeInclusive<Year> = 2021..=2026;

pub fn with_net_return(rules: &mut Rules, year: Year, net_return: Decimal) {
    rules.years.entry(year).or_default().net_return = Some(net_return);
}

/// The tariff's last basis with other claims, from a month of that year.
pub fn add_basis(tariff: &mut Tariff, year: Year, month: u32) {
    let last = &tariff.bases[tariff.bases.len() - 1].spec;
    let spec = BasisSpec { valid_from: first_of(year, month), base_claim: last.base_claim * dec!(1.1), ..last.clone() };
    tariff.bases.retain(|basis| basis.spec.valid_from != spec.valid_from || basis.spec.sex != spec.sex);
    tariff.bases.push(Basis::new(spec).unwrap());
    tariff.bases.sort_by_key(|basis| (basis.spec.valid_from, basis.spec.sex));
}

/// One change. Tariffs that are gone may come back from `original`.
pub fn change_rules(rules: &mut Rules, original: &Rules, rng: &mut Rng) {
    let year = rng.i32(YEARS);
    let place = rng.usize(..rules.tariffs.len());
    let tariff = &mut rules.tariffs[place];
    match rng.u8(..10) {
        0 | 1 => with_net_return(rules, year, Decimal::new(rng.i64(20..60), 3)),
        2 => rules.years.entry(year).or_default().statutory_maximum = Some(rng.i32(200..900).into()),
        3 => drop(rules.years.remove(&year)),
        4 | 5 => add_basis(tariff, year, rng.u32(1..=12)),
        6 => {
            let basis = rng.choice(&mut tariff.bases).unwrap();
            *basis = Basis::new(BasisSpec { interest: dec!(0.021), ..basis.spec.clone() }).unwrap();
        }
        7 => tariff.portable = Some(!tariff.is_portable()),
        8 => {
            // The tariff does not exist before that year.
            add_basis(tariff, year, 1);
            tariff.bases.retain(|basis| basis.spec.valid_from >= first_of(year, 1));
        }
        _ => {
            rules.tariffs = original.tariffs.clone();
            rules.tariffs.remove(place);
        }
    }
    *rules = Rules::new(rules.tariffs.clone(), rules.years.clone());
}

/// A reversal of that event, or another event of its cover, in any of the years.
pub fn sequel_to(known: &Record, rng: &mut Rng) -> Record {
    let event = Record::new()
        .with(Field::Id, format!("sequel-{}", rng.u64(..)).as_str())
        .with(Field::Person, known.name(Field::Person))
        .with(Field::Cover, known.name(Field::Cover))
        .with(Field::Effective, first_of(rng.i32(YEARS), rng.u32(1..=12)));
    let of_type = |event_type| event.with(Field::Type, Value::word(event_type));
    match rng.u8(..4) {
        0 => of_type(EventType::Reversal).with(Field::Reverses, known.name(Field::Id)),
        1 => of_type(EventType::Amendment).with(Field::RiskLoading, dec!(0.3)),
        2 => of_type(EventType::Reinstatement),
        _ => of_type(EventType::PremiumAdjustment),
    }
}
