//! The transfer value that follows a person to another insurer (Übertragungswert, § 14 KVAV).

use chrono::Datelike;
use rust_decimal::Decimal;

use super::{basic_reserve, merger, year_end};
use crate::base::calendar::{Date, Year};
use crate::base::formula::formula;
use crate::base::formula::operations::{max, min};
use crate::cover::observation::{Context, Notes, TransferValue};
use crate::cover::state::Cover;
use crate::tariff::Line;

/// § 14(1) is for full cover that was concluded in this year or later.
const FIRST_YEAR: Year = 2009;

formula! {
    /// § 14(1) sentence 2: a fifth of the Zillmer amount counts as spent in each of the first five years.
    SpreadReserve: "Reserve with Zillmer costs spread over five years", "§ 14 KVAV";
    given reserve as "V", zillmer_amount as "Zillmer amount", years as "years";
    "V₅" = reserve + zillmer_amount * max(0, 5 - years) / 5
}

formula! {
    /// § 14(1) sentence 1: the surcharge fund, and the reserve up to that in the basic tariff.
    /// § 14(3): never less than was brought in, which is 0 or more.
    FullCover: "Transfer value", "§ 14 KVAV";
    given fund as "S", brought_in as "brought in", spread as "V₅", basic as "V basic";
    "T" = fund + max(brought_in, min(spread, basic))
}

formula! {
    Uncapped: "Transfer value, with no basic tariff configured to cap it", "§ 14 KVAV";
    given fund as "S", brought_in as "brought in", spread as "V₅";
    "T" = fund + max(brought_in, spread)
}

formula! {
    /// § 14(6): the whole reserve.
    CompulsoryCare: "Transfer value in compulsory care", "§ 14(6) KVAV";
    given brought_in as "brought in", reserve as "reserve";
    "T" = max(brought_in, reserve)
}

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
    let total = match basic_reserve::of(oldest, together.basic_reserve, brought_in, last_day, cx.rules) {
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
