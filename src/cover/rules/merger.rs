//! Other covers of the person go into the one that changes its tariff (Zusammenlegung, § 13(1) KVAV).

use super::conversion::Conversion;
use super::year_end;
use crate::base::formula::formula;
use crate::base::names::CoverId;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::Held;
use crate::cover::state::{MigratedReserve, Origin, Place};

formula! {
    Merged: "Reserve with that of a merged cover", "§ 13(1) KVAV";
    given reserve as "V", merged as "V merged";
    "V" = reserve + merged
}

/// The person's cover `id`, if it can go into this one.
pub fn source(cover: &CoverBooks, id: &CoverId) -> Result<Place, Held> {
    let cannot_merge = || Held::CannotMerge(id.clone());
    let place = cover.person().find(id).ok_or_else(cannot_merge)?;
    let source = &cover.person()[place];
    if source.id == cover.id || source.gone || source.standby.is_some() {
        return Err(cannot_merge());
    }
    // One's funds are that night's balances, and the other's have yet to grow.
    if source.is_just_migrated() != cover.is_just_migrated() {
        return Err(Held::MergeOnMigrationDay);
    }
    Ok(place)
}

/// The source's reserve and premium join the conversion, and its past joins the cover's. Its options lapse.
pub fn join(cover: &mut CoverBooks, source: Place, conversion: Conversion) -> Conversion {
    cover.other(source).apply(Effect::LapseOptions);
    cover.other(source).explain(year_end::explain_reserve);
    cover.apply(Effect::SetOrigin(joined_origin(cover.origin, cover.person()[source].origin)));
    let source = &cover.person()[source];
    Conversion {
        reserve: cover.notes().work(Merged { reserve: conversion.reserve, merged: source.reserve() }),
        old_gross: conversion.old_gross + source.plan.gross(source.age()),
        ..conversion
    }
}

/// The earlier start, the lower entry age, and the sums of the amounts.
pub fn joined_origin(one: Origin, other: Origin) -> Origin {
    let joined_reserve = |one: MigratedReserve, other: MigratedReserve| MigratedReserve {
        year: one.year.max(other.year),
        amount: one.amount + other.amount,
    };
    Origin {
        date: one.date.min(other.date),
        age: one.age.into_iter().chain(other.age).min(),
        zillmer_amount: one.zillmer_amount + other.zillmer_amount,
        brought_in: one.brought_in + other.brought_in,
        basic_reserve: one.basic_reserve.into_iter().chain(other.basic_reserve).reduce(joined_reserve),
    }
}
