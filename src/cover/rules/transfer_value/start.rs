//! Whether a new or migrated cover has a transfer value, and from when.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::cover::event::Portability;
use crate::cover::state::{Cover, Matter, MigratedReserve, Portable, PortableFund};
use crate::tariff::{FIRST_PORTABLE_YEAR, Line};

/// Compulsory care has one whenever it began (§ 14(6) KVAV).
pub fn at_entry(cover: &Cover, day: Date) -> Option<Portable> {
    let has_one = day.year() >= FIRST_PORTABLE_YEAR || cover.tariff().line == Line::CareCompulsory;
    has_one.then(|| Portable { brought_in: cover.contract.transfer_value, ..Portable::since(day) })
}

/// As after an entry on `portable_since`, on the cover's present basis. The cover has its origin already.
///
/// A cover that states a `locked_reserve` came by a change: unless it says otherwise, it has no Zillmer amount to
/// spread, and nothing of its fund goes along.
pub fn migrated(cover: &Cover, stated: &Portability) -> Option<Portable> {
    let origin = cover.origin;
    let terms = cover.plan.terms;
    let mut portable = at_entry(cover, stated.since.unwrap_or(origin.date))?;
    let is_from_entry = portable.since == origin.date;
    let usual_age = if is_from_entry { origin.age } else { cover.entry_age_on(portable.since) };
    portable.age = usual_age.map(|usual| stated.entry_age.unwrap_or(usual));
    portable.zillmer_amount = stated.zillmer_amount.unwrap_or_else(|| match portable.age {
        _ if stated.locked_reserve.is_some() => Decimal::ZERO,
        Some(age) if !is_from_entry => terms.zillmer_amount(age),
        _ => origin.zillmer_amount,
    });
    let year = stated.basic_tariff_reserve_year.unwrap_or(cover.year);
    portable.basic_reserve = stated.basic_tariff_reserve.map(|amount| MigratedReserve { year, amount });
    portable.fund = stated.fund.map(PortableFund::with_balance);
    if let Some(locked) = stated.locked_reserve {
        portable.fund.get_or_insert_default();
        if cover.saves() {
            portable.locked_annuity = locked / terms.basis.mean_annuity(cover.age());
        }
    }
    Some(portable)
}

/// What an opening balance must state for [`migrated`] to give the cover's own.
pub fn stated(cover: &Cover) -> Portability {
    let Some(portable) = cover.portable else { return Portability::default() };
    let origin = cover.origin;
    let locked = portable.locked_annuity * cover.plan.terms.basis.mean_annuity(cover.age());
    let is_from_entry = portable.since == origin.date;
    let is_like_origin = is_from_entry
        && locked.is_zero()
        && portable.age == origin.age
        && portable.zillmer_amount == origin.zillmer_amount;
    Portability {
        since: (!is_from_entry).then_some(portable.since),
        entry_age: portable.age.filter(|_| !is_like_origin),
        zillmer_amount: (!is_like_origin).then_some(portable.zillmer_amount),
        basic_tariff_reserve: portable.basic_reserve.map(|migrated| migrated.amount),
        basic_tariff_reserve_year: portable.basic_reserve.map(|migrated| migrated.year),
        locked_reserve: (!locked.is_zero()).then_some(locked),
        fund: portable.fund.map(|fund| fund.account.balance),
    }
}

/// The tariff's file may simply lack its older bases.
pub fn doubt_on_migration(cover: &Cover) -> Option<Matter> {
    let tariff = cover.tariff();
    let is_portable_by_default = tariff.line == Line::Full && tariff.portable.is_none() && tariff.is_portable();
    (is_portable_by_default && cover.portable.is_none()).then(|| Matter::PortableByDefault(tariff.code.clone()))
}
