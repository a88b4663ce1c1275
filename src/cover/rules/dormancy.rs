//! A defaulter's contract lies dormant, and the person is in the emergency tariff (Notlagentarif, § 193(6), (7), (9)
//! VVG, § 153 VAG). The mechanics are our choice.

use rust_decimal::Decimal;

use super::conversion::{self, Conversion};
use super::{discount, entry, fund_use, offer, rounding, standby_savings};
use crate::base::calendar::Date;
use crate::base::names::TariffCode;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::Held;
use crate::cover::observation::Item;
use crate::cover::state::{Cover, Person, Plan};
use crate::tariff::{Basis, Line, Role, Rules, Tariff, Terms};

/// The emergency tariff `code`, if the cover can bear it from today.
pub fn emergency_plan<'a>(
    person: &Person,
    cover: &Cover,
    code: &TariffCode,
    rules: &'a Rules,
) -> Result<Plan<'a>, Held> {
    let tariff = offer::tariff(code, rules)?;
    if tariff.role != Some(Role::Emergency) {
        return Err(Held::NoEmergencyTariff(tariff.code.clone()));
    }
    if cover.plan.tariff.line != Line::Full || person.covers().any(|other| other.emergency_plan().is_some()) {
        return Err(Held::EmergencyOnOneFullCover);
    }
    if cover.add_ons.in_need {
        return Err(Held::InNeed);
    }
    Ok(on_basis(tariff, offer::basis_in_force(tariff, cover.today, cover.sex())?, cover))
}

/// At one unit. Its one band takes every age.
fn on_basis<'a>(tariff: &'a Tariff, basis: &'a Basis, cover: &Cover) -> Plan<'a> {
    let terms = Terms::per_unit(basis);
    Plan { tariff, terms, net: terms.exact_new_net(cover.age()) }
}

pub fn require_dormant(cover: &Cover) -> Result<(), Held> {
    if cover.plan.tariff.line == Line::CareCompulsory { Err(Held::CareNeverDormant) } else { Ok(()) }
}

/// The day of the emergency tariff's next basis.
pub fn next_basis(cover: &Cover) -> Option<Date> {
    let mut days = cover.emergency_plan()?.tariff.bases_for(cover.sex()).map(|basis| basis.spec.valid_from);
    days.find(|day| *day > cover.today)
}

/// The emergency premium needs no adjustment to follow its tariff.
pub fn follow_basis(cover: &mut CoverBooks) {
    let Some(tariff) = cover.emergency_plan().map(|plan| plan.tariff) else { return };
    if let Some(basis) = tariff.basis_on(cover.today, cover.sex()) {
        cover.apply(Effect::LieDormant(Some(on_basis(tariff, basis, cover))));
    }
}

/// What a cover resumes with, beside its carried reserve.
pub struct Resumption<'a> {
    pub target: Plan<'a>,
    /// `b₀`. Absent if it built no reserve before.
    pub old_gross: Option<Decimal>,
}

impl<'a> Resumption<'a> {
    pub fn of(cover: &Cover<'a>) -> Result<Self, Held> {
        let old_gross = cover.saves().then(|| cover.plan.gross(cover.age()));
        Ok(Self { target: offer::renewed(cover, &cover.plan)?, old_gross })
    }
}

/// An adjustment to today's basis, without a one-off cost or a limit.
pub fn resume<'a>(cover: &mut CoverBooks<'_, 'a>, Resumption { target, old_gross }: Resumption<'a>) {
    let Some(old_gross) = old_gross else {
        cover.apply(Effect::Rebase(target));
        entry::start_as_new_business(cover);
        cover.apply(Effect::EndStandby);
        standby_savings::buy_annuity(cover);
        return;
    };
    let mut conversion = Conversion::of(cover.reserve(), old_gross);
    discount::keep(cover, &target, &mut conversion);
    let converted = conversion.onto(target.terms, cover.age(), cover.notes());
    cover.apply(Effect::Rebase(target.with_net(converted.keeping_reserve)));
    cover.apply(Effect::EndStandby);
    conversion::carry_out(cover, &converted);
    fund_use::pay_for_rise(cover, old_gross);
    rounding::settle(cover, Item::Rounding);
}
