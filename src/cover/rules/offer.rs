//! What a tariff offers a person on a day: its basis, and the premium of an entrant.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, tariff_age};
use crate::base::names::TariffCode;
use crate::cover::event::{Entry, Held};
use crate::cover::state::{Cover, Plan};
use crate::tariff::{Basis, Rules, Sex, Tariff, Terms};

pub fn tariff<'a>(code: &TariffCode, rules: &'a Rules) -> Result<&'a Tariff, Held> {
    rules.tariff(code).ok_or_else(|| Held::UnknownTariff(code.clone()))
}

pub fn basis_in_force(tariff: &Tariff, day: Date, sex: Option<Sex>) -> Result<&Basis, Held> {
    tariff.basis_on(day, sex).ok_or_else(|| Held::NoBasis(tariff.code.clone(), day))
}

/// The plan with which a cover starts on `day`.
pub fn first_plan<'a>(tariff: &'a Tariff, basis: &'a Basis, entry: &Entry, day: Date) -> Result<Plan<'a>, Held> {
    new_business(tariff, Terms::new(basis, entry.units), tariff_age(entry.birth_date, day.year()))
}

/// Today's basis of `tariff` for the cover, if its plan `from` may move there.
pub fn target<'a>(cover: &Cover, from: &Plan, tariff: &'a Tariff, units: Decimal) -> Result<Plan<'a>, Held> {
    let basis = basis_in_force(tariff, cover.today, cover.sex())?;
    let target = new_business(tariff, Terms::new(basis, units), cover.age())?;
    require_place_for_reserve(from, &target, cover.age())?;
    Ok(target)
}

/// Today's basis of the tariff that `plan` is in.
pub fn renewed<'a>(cover: &Cover, plan: &Plan<'a>) -> Result<Plan<'a>, Held> {
    target(cover, plan, plan.tariff, plan.terms.units())
}

pub fn require_place_for_reserve(from: &Plan, target: &Plan, age: Age) -> Result<(), Held> {
    if from.saves(age) && !target.saves(age) {
        return Err(Held::ReserveWouldBeLost(target.tariff.code.clone()));
    }
    Ok(())
}

fn new_business<'a>(tariff: &'a Tariff, terms: Terms<'a>, age: Age) -> Result<Plan<'a>, Held> {
    if !terms.at(age).insurable {
        return Err(Held::AgeNotInsurable(tariff.code.clone()));
    }
    Ok(Plan { tariff, terms, net: terms.exact_new_net(age) })
}
