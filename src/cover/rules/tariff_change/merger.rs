//! Other covers of the person go into the one that changes its tariff (Zusammenlegung, § 13(1) KVAV).

use rust_decimal::Decimal;

use crate::base::formula::formula;
use crate::base::names::CoverId;
use crate::cover::books::CoverBooks;
use crate::cover::event::{Held, TariffChange};
use crate::cover::rules::conversion::Conversion;
use crate::cover::rules::year_end;
use crate::cover::state::{Origin, Period, Place};
use crate::tariff::{Line, Tariff};

formula! {
    Merged: "Reserve with that of a merged cover", "§ 13(1) KVAV";
    given reserve as "V", merged as "V merged";
    "V" = reserve + merged
}

/// The person's cover `id`, if it can go into this one.
pub fn source(cover: &CoverBooks, id: &CoverId, change: &TariffChange) -> Result<Place, Held> {
    let cannot_merge = || Held::CannotMerge(id.clone());
    let place = cover.person().find(id).ok_or_else(cannot_merge)?;
    let source = &cover.person()[place];
    let is_main_cover = change.arrangement.part_of.as_ref().or(cover.main_id()) == Some(id);
    if source.id == cover.id || is_main_cover || !source.in_force() || source.standby.is_some() {
        return Err(cannot_merge());
    }
    // One's funds are that night's balances, and the other's have yet to grow.
    if source.is_just_migrated() != cover.is_just_migrated() {
        return Err(Held::MergeOnMigrationDay);
    }
    Ok(place)
}

/// The source's reserve and premium join the conversion.
pub fn join(cover: &mut CoverBooks, source: Place, conversion: Conversion) -> Conversion {
    cover.other(source).explain(year_end::explain_reserve);
    let source = &cover.person()[source];
    Conversion {
        reserve: cover.notes().work(Merged { reserve: conversion.reserve, merged: source.reserve() }),
        old_gross: conversion.old_gross + source.plan.gross(source.age()),
        ..conversion
    }
}

/// The earliest start, the lowest entry age, and the sum of the Zillmer amounts.
/// Only the covers that are in the target's line already have years in it.
pub fn joined_origin(cover: &CoverBooks, sources: &[Place], target: &Tariff) -> Origin {
    let mut joined = Origin { line_since: cover.today, zillmer_amount: Decimal::ZERO, ..cover.origin };
    for &place in sources.iter().chain([&cover.place()]) {
        let part = &cover.person()[place];
        joined.date = joined.date.min(part.origin.date);
        joined.age = joined.age.into_iter().chain(part.origin.age).min();
        joined.zillmer_amount += part.origin.zillmer_amount;
        if part.plan.tariff.line == target.line {
            joined.line_since = joined.line_since.min(part.origin.line_since);
        }
    }
    if cover.plan.tariff.line == Line::Full && target.line != Line::Full {
        joined.former_full = Some(Period { since: cover.origin.line_since, until: cover.today });
    }
    joined
}
