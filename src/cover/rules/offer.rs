//! What a tariff offers a person on a day: its basis, and the premium of an entrant.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::{Age, Date, tariff_age};
use crate::base::names::TariffCode;
use crate::cover::event::{Entry, Held};
use crate::cover::state::{Cover, Plan};
use crate::tariff::{BandBy, Basis, Line, Pricing, Role, Rules, Sex, Tariff, Terms};

pub fn tariff<'a>(code: &TariffCode, rules: &'a Rules) -> Result<&'a Tariff, Held> {
    rules.tariff(code).ok_or_else(|| Held::UnknownTariff(code.clone()))
}

pub fn basis_in_force(tariff: &Tariff, day: Date, sex: Option<Sex>) -> Result<&Basis, Held> {
    tariff.basis_on(day, sex).ok_or_else(|| Held::NoBasis(tariff.code.clone(), day))
}

/// The one that is valid from the named day, or else that in force on `day`.
pub fn named_basis(tariff: &Tariff, named: Option<Date>, day: Date, sex: Option<Sex>) -> Result<&Basis, Held> {
    let Some(valid_from) = named else { return basis_in_force(tariff, day, sex) };
    match tariff.bases_for(sex).rfind(|basis| basis.spec.valid_from == valid_from) {
        Some(basis) if valid_from <= day => Ok(basis),
        _ => Err(Held::UnknownBasis(tariff.code.clone(), valid_from)),
    }
}

/// The plan with which a cover starts on `day`. `entry_age` is earlier than that day's for a migrated one.
pub fn first_plan<'a>(
    tariff: &'a Tariff,
    basis: &'a Basis,
    entry: &Entry,
    day: Date,
    entry_age: Age,
) -> Result<Plan<'a>, Held> {
    let is_free = entry.arrangement.free_until.is_some_and(|last_day| last_day >= day);
    if is_free && tariff.line != Line::CareCompulsory {
        return Err(Held::FreeOutsideCare);
    }
    let pricing = if is_free { Pricing::Free } else { banded(tariff, entry_age) };
    plan(tariff, basis, entry.units, pricing, tariff_age(entry.birth_date, day.year()))
}

/// Today's basis of `tariff` for the cover, if its plan `from` may move there.
pub fn target<'a>(cover: &Cover, from: &Plan, tariff: &'a Tariff, units: Decimal) -> Result<Plan<'a>, Held> {
    let age = cover.age();
    let stays = tariff.index == from.tariff.index;
    let entry_age = match from.terms.pricing {
        Pricing::EntryAge(entry_age) if stays => entry_age,
        _ => age,
    };
    let pricing = if cover.add_ons.free_until.is_some() { Pricing::Free } else { banded(tariff, entry_age) };
    let target = plan(tariff, basis_in_force(tariff, cover.today, cover.sex())?, units, pricing, age)?;
    if !stays {
        require_young_enough(&target, age)?;
    }
    require_place_for_reserve(from, &target, age)?;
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

/// Nobody comes into a training tariff after its last band.
pub fn require_young_enough(plan: &Plan, age: Age) -> Result<(), Held> {
    if plan.is_outgrown(age) { Err(Held::AgeNotInsurable(plan.tariff.code.clone())) } else { Ok(()) }
}

/// Of a cover that pays.
pub fn banded(tariff: &Tariff, entry_age: Age) -> Pricing {
    match tariff.band_by {
        BandBy::EntryAge => Pricing::EntryAge(entry_age),
        BandBy::AttainedAge => Pricing::AttainedAge,
    }
}

/// At the net premium of an entrant of that age.
pub fn plan<'a>(
    tariff: &'a Tariff,
    basis: &'a Basis,
    units: Decimal,
    pricing: Pricing,
    age: Age,
) -> Result<Plan<'a>, Held> {
    let terms = Terms::new(basis, units).priced(pricing);
    if tariff.role == Some(Role::Emergency) {
        return Err(Held::EmergencyTariff(tariff.code.clone()));
    }
    if !terms.at(age).insurable {
        return Err(Held::AgeNotInsurable(tariff.code.clone()));
    }
    Ok(Plan { tariff, terms, net: terms.exact_new_net(age) })
}
