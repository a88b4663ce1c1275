//! A tariff change (Tarifwechsel, § 204 VVG, § 13 KVAV): to other benefits or other units, or by an option.

mod admission;
mod layers;
mod lines;
mod merger;

use rust_decimal::Decimal;

use self::admission::{Admitted, Right};
use self::layers::Kept;
use super::conversion::{self, Conversion};
use super::transfer_value::Past;
use super::{amendment, attachment, discount, entry, offer, options, restoration, rounding, year_end};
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

/// The cover and each of its layers.
pub fn change(cover: &mut CoverBooks, change: &TariffChange) -> Result<(), Held> {
    let shares = layers::share_out(cover, change)?;
    let own = shares.as_ref().map_or(change, |shares| &shares.main);
    let admitted = admission::admit(cover, own, Right::Change)?;
    let mut layer_moves = Vec::new();
    for Kept { place, change } in shares.iter().flat_map(|shares| &shares.kept) {
        layer_moves.push((*place, change, admission::admit(&cover.other(*place), change, Right::Change)?));
    }

    if let Some(units) = shares.as_ref().and_then(|shares| shares.main.units) {
        cover.notes().remark(
            format_args!("The change applies to the layers too, and leaves this cover {units} units"),
            "technical basis",
        );
    }
    for &place in shares.iter().flat_map(|shares| &shares.emptied) {
        layers::release(&mut cover.other(place));
    }
    for (place, change, admitted) in layer_moves {
        let mut layer = cover.other(place);
        move_cover(&mut layer, change, admitted, Decimal::ZERO);
        layer.report(Step::Changed(Cause::TariffChange));
    }
    move_cover(cover, own, admitted, shares.as_ref().map_or(Decimal::ZERO, |shares| shares.units_cut));
    cover.report(Step::Changed(Cause::TariffChange));
    Ok(())
}

/// On 1 January, from a training tariff into its successor.
pub fn graduate<'a>(cover: &mut CoverBooks<'_, 'a>, target: Plan<'a>) {
    let change = TariffChange::to(target.tariff.code.clone());
    move_cover(cover, &change, Admitted::as_of_right(cover, target), Decimal::ZERO);
}

pub fn exercise_option(cover: &mut CoverBooks, target: &TariffCode) -> Result<(), Held> {
    let choice = options::open_choice(cover, offer::tariff(target, cover.rules())?)?;
    let change = TariffChange::to(target.clone());
    let admitted = admission::admit(cover, &change, Right::Option)?;
    move_cover(cover, &change, admitted, Decimal::ZERO);
    cover.apply(options::exercise(cover, choice));
    cover.report(Step::Changed(Cause::TariffChange));
    Ok(())
}

/// `units_cut` are those that the cover's layers give up in the same change. A restoration returns them to this cover.
fn move_cover<'a>(cover: &mut CoverBooks<'_, 'a>, change: &TariffChange, admitted: Admitted<'a>, units_cut: Decimal) {
    let former = cover.plan;
    admitted.explain(cover, change);
    for &place in admitted.merged.iter().chain([&cover.place()]) {
        let mut moving = cover.other(place);
        moving.apply(Effect::LapseOptions);
        discount::end(&mut moving);
    }
    cover.explain(year_end::explain_reserve);
    let past = Past::of(cover, &admitted.merged);
    cover.apply(Effect::SetOrigin(merger::joined_origin(cover, &admitted.merged, admitted.target.tariff)));

    let mut to_credit_fund = Decimal::ZERO;
    if is_new_business(cover, &admitted) {
        let merged = admitted.merged.clone();
        cover.apply(Effect::ChangeTariff(TariffMove { plan: admitted.target, kept_reserve: Decimal::ZERO, merged }));
        past.carry_over(cover, former.tariff);
        entry::start_anew(cover);
    } else {
        to_credit_fund = convert(cover, change, &admitted);
        past.carry_over(cover, former.tariff);
    }

    let reduction = Reduction {
        day: cover.today,
        former_tariff: former.tariff.code.clone(),
        former_units: former.terms.units() + units_cut,
        amount: to_credit_fund,
    };
    restoration::remember(cover, reduction, former.tariff, change.compulsory, admitted.restoration.is_some());
    cover.apply(Effect::SetAddOns(AddOns { cap_share: admitted.cap_share, ..cover.add_ons }));
    amendment::arrange(cover, &change.arrangement);
    for &source in &admitted.merged {
        attachment::take_over(cover, source);
    }
    for matter in admitted.doubts {
        cover.apply(Effect::Doubt(matter));
    }
}

/// A cover leaves its training tariff as an entrant, unless another brings a reserve to convert (our choice).
fn is_new_business(cover: &CoverBooks, admitted: &Admitted) -> bool {
    let brings_reserve = admitted.merged.iter().any(|&source| cover.person()[source].saves());
    cover.plan.tariff.is_training() && !brings_reserve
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
    let mut conversion = Conversion { cost_rate, ..Conversion::of(kept_reserve, old_gross) };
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
