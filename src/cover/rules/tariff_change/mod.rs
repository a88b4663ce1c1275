//! A tariff change (Tarifwechsel, § 204 VVG, § 13 KVAV): to other benefits or other units, or by an option.

mod admission;
mod lines;
mod merger;

use rust_decimal::Decimal;

use self::admission::{Admitted, Right};
use super::conversion::{self, Conversion};
use super::transfer_value::Past;
use super::{offer, options, restoration, rounding, year_end};
use crate::base::formula::formula;
use crate::base::money::TWELVE;
use crate::base::names::TariffCode;
use crate::cover::books::{CoverBooks, Effect, TariffMove};
use crate::cover::event::{AddOns, Held, Reduction, TariffChange};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::Plan;

formula! {
    /// Teilstorno: the units of a daily allowance that are given up release their share.
    FewerUnits: "Reserve kept with fewer units", "§ 13(3) KVAV";
    given reserve as "V", units as "units", old_units as "units₀";
    "V" = reserve * units / old_units
}

pub fn change(cover: &mut CoverBooks, change: &TariffChange) -> Result<(), Held> {
    let admitted = admission::admit(cover, change, Right::Change)?;
    move_cover(cover, change, admitted);
    cover.report(Step::Changed(Cause::TariffChange));
    Ok(())
}

pub fn exercise_option(cover: &mut CoverBooks, target: &TariffCode) -> Result<(), Held> {
    let choice = options::open_choice(cover, offer::tariff(target, cover.rules())?)?;
    let change = TariffChange::to(target.clone());
    let admitted = admission::admit(cover, &change, Right::Option)?;
    move_cover(cover, &change, admitted);
    cover.apply(options::exercise(cover, choice));
    cover.report(Step::Changed(Cause::TariffChange));
    Ok(())
}

fn move_cover<'a>(cover: &mut CoverBooks<'_, 'a>, change: &TariffChange, admitted: Admitted<'a>) {
    let former = cover.plan;
    admitted.explain(cover, change);
    cover.apply(Effect::LapseOptions);
    cover.explain(year_end::explain_reserve);
    let past = Past::of(cover, &admitted.merged);
    cover.apply(Effect::SetOrigin(merger::joined_origin(cover, &admitted.merged, admitted.target.tariff)));

    let to_credit_fund = convert(cover, change, &admitted);

    past.carry_over(cover, former.tariff);
    let reduction = Reduction {
        day: cover.today,
        former_tariff: former.tariff.code.clone(),
        former_units: former.terms.units(),
        amount: to_credit_fund,
    };
    restoration::remember(cover, reduction, former.tariff, change.compulsory, admitted.restoration.is_some());
    let risk_loading = change.risk_loading.unwrap_or(cover.add_ons.risk_loading);
    cover.apply(Effect::SetAddOns(AddOns { risk_loading, ..cover.add_ons }));
    cover.apply(Effect::SetSpouseCap(admitted.spouse_cap));
    for matter in admitted.doubts {
        cover.apply(Effect::Doubt(matter));
    }
}

/// Returns what the floor has moved to the credit fund.
fn convert<'a>(cover: &mut CoverBooks<'_, 'a>, change: &TariffChange, admitted: &Admitted<'a>) -> Decimal {
    let target = admitted.target;
    let old_gross = cover.plan.gross(cover.age());
    let mut kept_reserve = kept_reserve(cover, change, &target);
    let mut cost_rate = target.spec().change_cost_months / TWELVE;
    if let Some(restoration) = &admitted.restoration {
        kept_reserve = restoration.take_back(cover, kept_reserve);
        cost_rate = if restoration.is_free { Decimal::ZERO } else { cost_rate };
    }
    let mut conversion = Conversion { reserve: kept_reserve, old_gross, cost_rate, floor: Decimal::ZERO };
    for &source in &admitted.merged {
        conversion = merger::join(cover, source, conversion);
    }
    conversion.floor = conversion::floor(cover, &target);
    let converted = conversion.onto(target.terms, cover.age(), cover.notes());

    let plan = target.with_net(converted.keeping_reserve);
    cover.apply(Effect::ChangeTariff(TariffMove { plan, kept_reserve, merged: admitted.merged.clone() }));
    conversion::carry_out(cover, &converted);
    rounding::settle(cover, Item::Rounding);
    converted.to_credit_fund
}

/// Only a daily allowance gives a share up, and not if the reduction is compulsory.
fn kept_reserve(cover: &CoverBooks, change: &TariffChange, target: &Plan) -> Decimal {
    let reserve = cover.reserve();
    let units = target.terms.units();
    let old_units = cover.plan.terms.units();
    if units >= old_units {
        return reserve;
    }
    let notes = cover.notes();
    if !cover.plan.tariff.form_column.is_daily_allowance() {
        notes.remark("Fewer units keep the whole reserve, since the cover is no daily allowance", "§ 13(1), (3) KVAV");
        return reserve;
    }
    if change.compulsory {
        notes.remark("Fewer units keep the whole reserve, since the change is compulsory", "§ 13(3) KVAV");
        return reserve;
    }
    notes.work(FewerUnits { reserve, units, old_units })
}
