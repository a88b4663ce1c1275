//! A standby starts and ends (Anwartschaft, § 204(5) VVG): full, risk or partial. So does [`dormancy`].

use rust_decimal::Decimal;

use super::conversion::{self, Conversion};
use super::dormancy::{self, Resumption};
use super::{discount, entry, offer, rounding, standby_price, year_end};
use crate::base::names::TariffCode;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Held, StandbyKind, StandbyRequest};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::{Cover, Matter, Place, Plan, Standby};
use crate::tariff::Role;

/// Attached covers [`follow`] once the event is done.
pub fn start(cover: &mut CoverBooks, request: &StandbyRequest) -> Result<(), Held> {
    match request {
        StandbyRequest::Full => {
            require_prices(cover, StandbyKind::Full)?;
            rest(cover, Effect::StartFullStandby);
        }
        StandbyRequest::Risk => {
            require_prices(cover, StandbyKind::Risk)?;
            if cover.start.migrated && cover.start.day == cover.today {
                cover.apply(Effect::Doubt(Matter::RiskStandbyOnMigrationDay));
            }
            rest(cover, Effect::StartRiskStandby);
        }
        StandbyRequest::Partial(target) => start_partial(cover, target)?,
        StandbyRequest::Emergency(code) => {
            let plan = dormancy::emergency_plan(cover.person(), cover, code, cover.rules())?;
            if cover.person().covers().any(|other| other.add_ons.in_need) {
                return Err(Held::InNeed);
            }
            rest(cover, Effect::LieDormant(Some(plan)));
        }
        StandbyRequest::Dormant => {
            dormancy::require_dormant(cover)?;
            rest(cover, Effect::LieDormant(None));
        }
    }
    Ok(())
}

/// Of the cover and its active layers.
fn require_prices(cover: &CoverBooks, kind: StandbyKind) -> Result<(), Held> {
    let person = cover.person();
    let layers = person.layers_of(cover.place()).into_iter().filter(|&layer| person[layer].standby.is_none());
    layers.chain([cover.place()]).try_for_each(|place| standby_price::require(&person[place].plan, kind))
}

fn rest<'a>(cover: &mut CoverBooks<'_, 'a>, standby: Effect<'a>) {
    let had_discount = cover.discount.is_some();
    discount::end(cover);
    if !matches!(standby, Effect::StartFullStandby) {
        cover.explain(year_end::explain_reserve);
    }
    cover.apply(standby);
    if had_discount {
        rounding::settle(cover, Item::Rounding);
    }
    cover.apply(Effect::LapseOptions);
    cover.report(Step::Changed(Cause::Other));
}

/// An attached cover lies dormant with its main cover. An active layer also shares its standby.
pub fn follow(cover: &mut CoverBooks, main: Place) {
    let main = &cover.person()[main];
    let is_active_layer = cover.standby.is_none() && cover.is_layer_of(main);
    match main.standby {
        Some(Standby::Dormant { .. }) => follow_into_dormancy(cover),
        Some(Standby::Full) if is_active_layer => follow_if_priced(cover, StandbyKind::Full, Effect::StartFullStandby),
        Some(Standby::Risk { .. }) if is_active_layer => {
            follow_if_priced(cover, StandbyKind::Risk, Effect::StartRiskStandby)
        }
        _ => {}
    }
}

/// A partial standby goes on, since its reserve is another tariff's.
fn follow_into_dormancy(cover: &mut CoverBooks) {
    if cover.lies_dormant() || cover.is_on_partial_standby() || dormancy::require_dormant(cover).is_err() {
        return;
    }
    if cover.standby.is_some() {
        cover.apply(Effect::Doubt(Matter::StandbyEndsInDormancy));
    }
    rest(cover, Effect::LieDormant(None));
}

/// Only a layer that joins during the standby can lack a price.
fn follow_if_priced<'a>(cover: &mut CoverBooks<'_, 'a>, kind: StandbyKind, standby: Effect<'a>) {
    match standby_price::require(&cover.plan, kind) {
        Ok(()) => rest(cover, standby),
        Err(_) => cover.apply(Effect::Doubt(Matter::LayerStaysActive(cover.plan.tariff.code.clone()))),
    }
}

/// The cover builds the reserve of an entry into the target, in place of its own.
fn start_partial(cover: &mut CoverBooks, target: &TariffCode) -> Result<(), Held> {
    if cover.start.day != cover.today || cover.start.migrated {
        return Err(Held::PartialStandbyAfterEntry);
    }
    let tariff = offer::tariff(target, cover.rules())?;
    // The cover would build the reserve of an entrant, and the standard tariff takes none.
    if tariff.role == Some(Role::Standard) {
        return Err(Held::TooFewInsuredYears);
    }
    let target = offer::target(cover, &cover.plan, tariff, cover.plan.terms.units())?;
    require_partial(cover, &target)?;
    discount::end(cover);
    cover.apply(Effect::StartPartialStandby(target));
    entry::start_as_new_business(cover);
    entry::pay_in_lump_sums(cover);
    cover.apply(Effect::LapseOptions);
    cover.report(Step::Changed(Cause::Other));
    Ok(())
}

pub fn require_partial(cover: &Cover, target: &Plan) -> Result<(), Held> {
    if cover.is_free() {
        return Err(Held::FreeWithReserve);
    }
    if target.tariff.role == Some(Role::Relief) && cover.plan.tariff.role != Some(Role::Relief) {
        return Err(Held::ReliefWithoutMain(target.tariff.code.clone()));
    }
    standby_price::require(&cover.plan, StandbyKind::Partial)?;
    standby_price::require(target, StandbyKind::Partial)
}

/// How a cover comes out of its standby.
enum Ending<'a> {
    Full,
    Partial,
    Risk(Plan<'a>),
    Dormancy(Resumption<'a>),
}

/// Of the cover, and of those that have followed it.
pub fn end(cover: &mut CoverBooks) -> Result<(), Held> {
    let person = cover.person();
    let own = ending(cover)?;
    if let Some(main) = person.main_of(cover.place())
        && follows(cover, &person[main])
    {
        return Err(Held::MainOnStandby(person[main].id.clone()));
    }
    let mut followers = Vec::new();
    for place in person.attached_to(cover.place()) {
        if follows(&person[place], cover) {
            followers.push((place, ending(&person[place])?));
        }
    }
    carry_out(cover, own);
    for (place, ending) in followers {
        carry_out(&mut cover.other(place), ending);
    }
    Ok(())
}

/// Whether the attached cover rests because its main cover does.
fn follows(attached: &Cover, main: &Cover) -> bool {
    if main.lies_dormant() {
        attached.lies_dormant()
    } else {
        main.rests() && attached.rests() && attached.is_layer_of(main)
    }
}

fn ending<'a>(cover: &Cover<'a>) -> Result<Ending<'a>, Held> {
    Ok(match cover.standby.ok_or(Held::NotOnStandby)? {
        Standby::Full => Ending::Full,
        Standby::Partial(_) => Ending::Partial,
        Standby::Risk { .. } => Ending::Risk(offer::renewed(cover, &cover.plan)?),
        Standby::Dormant { .. } => Ending::Dormancy(Resumption::of(cover)?),
    })
}

fn carry_out<'a>(cover: &mut CoverBooks<'_, 'a>, ending: Ending<'a>) {
    let cause = if matches!(ending, Ending::Partial) { Cause::TariffChange } else { Cause::Other };
    match ending {
        Ending::Full | Ending::Partial => cover.apply(Effect::EndStandby),
        Ending::Risk(target) => end_risk(cover, target),
        Ending::Dormancy(resumption) => dormancy::resume(cover, resumption),
    }
    cover.report(Step::Changed(cause));
}

/// The carried reserve is converted to today's basis, with the floor but without one-off costs.
fn end_risk<'a>(cover: &mut CoverBooks<'_, 'a>, target: Plan<'a>) {
    let floor = conversion::floor(cover, &target);
    let conversion = Conversion { floor, ..Conversion::of(cover.reserve(), Decimal::ZERO) };
    let converted = conversion.onto(target.terms, cover.age(), cover.notes());
    cover.apply(Effect::Rebase(target.with_net(converted.keeping_reserve)));
    cover.apply(Effect::EndStandby);
    conversion::carry_out(cover, &converted);
    rounding::settle(cover, Item::Rounding);
}
