//! A tariff change (Tarifwechsel, § 204 VVG, § 13 KVAV): to other benefits or other units, or by an option.

use rust_decimal::Decimal;

use super::conversion::{self, Conversion};
use super::{merger, offer, options, rounding, standard_tariff, year_end};
use crate::base::formula::formula;
use crate::base::money::TWELVE;
use crate::base::names::TariffCode;
use crate::cover::books::{CoverBooks, Effect, TariffMove};
use crate::cover::event::{AddOns, Held, TariffChange};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Cover, Place, Plan};
use crate::tariff::Role;

formula! {
    /// Teilstorno: the units that are given up release their share.
    FewerUnits: "Reserve kept with fewer units", "§ 13(3) KVAV";
    given reserve as "V", units as "units", old_units as "units₀";
    "V" = reserve * units / old_units
}

pub fn change(cover: &mut CoverBooks, change: &TariffChange) -> Result<(), Held> {
    move_cover(cover, change)?;
    cover.report(Step::Changed(Cause::TariffChange));
    Ok(())
}

pub fn exercise_option(cover: &mut CoverBooks, target: &TariffCode) -> Result<(), Held> {
    let choice = options::open_choice(cover, offer::tariff(target, cover.rules())?)?;
    move_cover(cover, &TariffChange::to(target.clone()))?;
    cover.apply(options::exercise(cover, choice));
    cover.report(Step::Changed(Cause::TariffChange));
    Ok(())
}

fn move_cover(cover: &mut CoverBooks, change: &TariffChange) -> Result<(), Held> {
    let target = allowed_target(cover, change)?;
    let merged = allowed_sources(cover, change, &target)?;

    cover.apply(Effect::LapseOptions);
    cover.explain(year_end::explain_reserve);
    let kept_reserve = kept_reserve(cover, change, &target);
    let mut conversion = Conversion {
        reserve: kept_reserve,
        old_gross: cover.plan.gross(cover.age()),
        cost_rate: target.spec().change_cost_months / TWELVE,
        floor: Decimal::ZERO,
    };
    for &source in &merged {
        conversion = merger::join(cover, source, conversion);
    }
    // A merger may have lowered the original entry age.
    conversion.floor = conversion::floor(&target, cover.age(), cover.origin.age);
    let converted = conversion.onto(target.terms, cover.age(), cover.notes());

    let plan = target.with_net(converted.keeping_reserve);
    cover.apply(Effect::ChangeTariff(TariffMove { plan, kept_reserve, merged }));
    conversion::carry_out(cover, &converted);
    rounding::settle(cover, Item::Rounding);

    let risk_loading = change.risk_loading.unwrap_or(cover.add_ons.risk_loading);
    cover.apply(Effect::SetAddOns(AddOns { risk_loading, ..cover.add_ons }));
    cover.apply(Effect::SetSpouseCap(standard_tariff::caps_spouses(cover, change.joint_income)));
    Ok(())
}

fn allowed_target<'a>(cover: &CoverBooks<'_, 'a>, change: &TariffChange) -> Result<Plan<'a>, Held> {
    let tariff = offer::tariff(&change.tariff, cover.rules())?;
    let units = change.units.unwrap_or(cover.plan.terms.units());
    let target = offer::target(cover, &cover.plan, tariff, units)?;
    require_fit(cover, &target)?;
    if tariff.role == Some(Role::Standard) && cover.plan.tariff.role != Some(Role::Standard) {
        standard_tariff::require_eligible(cover, change)?;
    }
    Ok(target)
}

fn allowed_sources(cover: &CoverBooks, change: &TariffChange, target: &Plan) -> Result<Vec<Place>, Held> {
    let mut sources = Vec::new();
    for id in &change.from_covers {
        let source = merger::source(cover, id)?;
        require_fit(&cover.person()[source], target)?;
        sources.push(source);
    }
    Ok(sources)
}

/// Whether the cover's reserve may go into `target`.
fn require_fit(cover: &Cover, target: &Plan) -> Result<(), Held> {
    if cover.plan.spec().sex.is_none() && target.spec().sex.is_some() {
        return Err(Held::UnisexToSexSpecific);
    }
    offer::require_place_for_reserve(&cover.plan, target, cover.age())
}

/// A compulsory reduction keeps all of it (§ 13(3) sentence 3 KVAV).
fn kept_reserve(cover: &CoverBooks, change: &TariffChange, target: &Plan) -> Decimal {
    let reserve = cover.reserve();
    let units = target.terms.units();
    let old_units = cover.plan.terms.units();
    if units >= old_units || change.compulsory {
        return reserve;
    }
    cover.notes().work(FewerUnits { reserve, units, old_units })
}
