//! Whether a new or migrated cover has a transfer value, and from when.

use chrono::Datelike;
use rust_decimal::Decimal;

use crate::base::calendar::Date;
use crate::cover::event::Opening;
use crate::cover::state::{Cover, Matter, MigratedReserve, Portable, PortableFund};
use crate::tariff::{FIRST_PORTABLE_YEAR, Line};

/// Compulsory care has one whenever it began (§ 14(6) KVAV).
pub fn at_entry(cover: &Cover, day: Date) -> Option<Portable> {
    let has_one = day.year() >= FIRST_PORTABLE_YEAR || cover.tariff().line == Line::CareCompulsory;
    has_one.then(|| Portable { brought_in: cover.contract.transfer_value, ..Portable::since(day) })
}

/// As after an entry on `portable_since`, on the cover's present basis.
///
/// A cover that states a `locked_reserve` came by a change: it has no Zillmer amount to spread, and no more of its fund
/// goes along than it states.
pub fn migrated(cover: &Cover, opening: &Opening) -> Option<Portable> {
    let mut portable = at_entry(cover, opening.portable_since.unwrap_or(opening.entry_date))?;
    let terms = cover.plan.terms;
    portable.age = cover.entry_age_on(portable.since);
    portable.basic_reserve = opening.basic_tariff_reserve.map(|amount| MigratedReserve { year: cover.year, amount });
    portable.fund = opening.portable_fund.map(PortableFund::with_balance);
    match opening.locked_reserve {
        None => portable.zillmer_amount = portable.age.map_or(Decimal::ZERO, |age| terms.zillmer_amount(age)),
        Some(locked) => {
            portable.fund.get_or_insert_default();
            if cover.saves() {
                portable.locked_annuity = locked / terms.basis.mean_annuity(cover.age());
            }
        }
    }
    Some(portable)
}

/// The tariff's file may simply lack its older bases.
pub fn doubt_on_migration(cover: &Cover) -> Option<Matter> {
    let tariff = cover.tariff();
    let is_portable_by_default = tariff.line == Line::Full && tariff.portable.is_none() && tariff.is_portable();
    (is_portable_by_default && cover.portable.is_none()).then(|| Matter::PortableByDefault(tariff.code.clone()))
}
