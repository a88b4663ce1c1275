//! A standby starts and ends (Anwartschaft, § 204(5) VVG): full, risk or partial.

use rust_decimal::Decimal;

use super::conversion::{self, Conversion};
use super::{entry, offer, rounding, standby_price, year_end};
use crate::base::names::TariffCode;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Held, StandbyKind, StandbyRequest};
use crate::cover::observation::{Cause, Item, Step};
use crate::cover::state::Standby;
use crate::tariff::Role;

pub fn start(cover: &mut CoverBooks, request: &StandbyRequest) -> Result<(), Held> {
    match request {
        StandbyRequest::Full => {
            standby_price::require(&cover.plan, StandbyKind::Full)?;
            cover.apply(Effect::StartFullStandby);
        }
        StandbyRequest::Risk => {
            standby_price::require(&cover.plan, StandbyKind::Risk)?;
            cover.explain(year_end::explain_reserve);
            cover.apply(Effect::StartRiskStandby);
        }
        StandbyRequest::Partial(target) => start_partial(cover, target)?,
    }
    cover.apply(Effect::LapseOptions);
    cover.report(Step::Changed(Cause::Other));
    Ok(())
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
    standby_price::require(&cover.plan, StandbyKind::Partial)?;
    standby_price::require(&target, StandbyKind::Partial)?;
    cover.apply(Effect::StartPartialStandby(target));
    entry::start_as_new_business(cover);
    entry::pay_in_lump_sums(cover);
    Ok(())
}

pub fn end(cover: &mut CoverBooks) -> Result<(), Held> {
    let standby = cover.standby.ok_or(Held::NotOnStandby)?;
    match standby {
        Standby::Full | Standby::Partial(_) => cover.apply(Effect::EndStandby),
        Standby::Risk { .. } => end_risk(cover)?,
    }
    let cause = if matches!(standby, Standby::Partial(_)) { Cause::TariffChange } else { Cause::Other };
    cover.report(Step::Changed(cause));
    Ok(())
}

/// The carried reserve is converted to today's basis, with the floor but without one-off costs.
fn end_risk(cover: &mut CoverBooks) -> Result<(), Held> {
    let target = offer::renewed(cover, &cover.plan)?;
    let conversion = Conversion {
        reserve: cover.reserve(),
        old_gross: Decimal::ZERO,
        cost_rate: Decimal::ZERO,
        floor: conversion::floor(cover, &target),
    };
    let converted = conversion.onto(target.terms, cover.age(), cover.notes());
    cover.apply(Effect::Rebase(target.with_net(converted.keeping_reserve)));
    cover.apply(Effect::EndStandby);
    conversion::carry_out(cover, &converted);
    rounding::settle(cover, Item::Rounding);
    Ok(())
}
