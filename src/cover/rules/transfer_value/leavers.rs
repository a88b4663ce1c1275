//! Which leavers have a transfer value, and what of theirs goes into its formulas.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::basic_reserve;
use super::formulas::{CompulsoryCare, FIRST_YEAR, FullCover, SpreadReserve, Uncapped};
use crate::base::calendar::Date;
use crate::cover::observation::{Context, Notes, TransferValue};
use crate::cover::rules::{merger, year_end};
use crate::cover::state::Cover;
use crate::tariff::Line;

/// A transfer value, and the cover under which it is reported.
pub struct Payout<'c, 'a> {
    pub cover: &'c Cover<'a>,
    pub value: TransferValue,
}

/// For the covers that leave by `transfer` after one day: one for each in compulsory care, and one for all full covers.
pub fn of<'c, 'a>(leavers: &[&'c Cover<'a>], last_day: Date, cx: &Context) -> Vec<Payout<'c, 'a>> {
    let in_line = |line| leavers.iter().copied().filter(move |cover| cover.tariff().line == line);
    let portable: Vec<_> = in_line(Line::Full).filter(|cover| cover.origin.date.year() >= FIRST_YEAR).collect();
    let care = in_line(Line::CareCompulsory).map(|cover| of_compulsory_care(cover, cx.notes(cover)));
    care.chain(of_full_cover(&portable, last_day, cx)).collect()
}

fn of_full_cover<'c, 'a>(covers: &[&'c Cover<'a>], last_day: Date, cx: &Context) -> Option<Payout<'c, 'a>> {
    let oldest = *covers.iter().min_by_key(|cover| cover.origin.date)?;
    let together = covers.iter().map(|cover| cover.origin).reduce(merger::joined_origin)?;
    let brought_in = together.brought_in;
    let spread = covers.iter().map(|cover| spread_reserve(cover, cx.notes(cover))).sum();
    let fund = covers.iter().map(|cover| cover.accounts.surcharge_fund.sum()).sum();
    let total = match basic_reserve::of(oldest, together, last_day, cx) {
        Some(basic) => cx.notes(oldest).work(FullCover { fund, brought_in, spread, basic }),
        None => cx.notes(oldest).work(Uncapped { fund, brought_in, spread }),
    };
    Some(Payout { cover: oldest, value: TransferValue { from_reserve: total - fund, from_surcharge_fund: fund } })
}

fn spread_reserve(cover: &Cover, notes: Notes) -> Decimal {
    year_end::explain_reserve(cover, notes);
    let years = Decimal::from(cover.origin.age.map_or(0, |entry_age| cover.age() - entry_age));
    notes.work(SpreadReserve { reserve: cover.reserve(), zillmer_amount: cover.origin.zillmer_amount, years })
}

fn of_compulsory_care<'c, 'a>(cover: &'c Cover<'a>, notes: Notes) -> Payout<'c, 'a> {
    let total = notes.work(CompulsoryCare { brought_in: cover.origin.brought_in, reserve: cover.holdings().total() });
    Payout { cover, value: TransferValue { from_reserve: total, from_surcharge_fund: Decimal::ZERO } }
}
