//! What a reader is to take from the report.

use std::cmp::Reverse;

use rust_decimal::Decimal;

use super::results::{level, of_source, sum};
use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::base::money::Cents;
use crate::filings::gains::{Gains, Row, Source};
use crate::filings::listed;
use crate::report::Block;
use crate::report::pages::filings::frame::euros;
use crate::report::value::in_percent;

const NAMED_SOURCES: usize = 2;
const NAMED_LOSSES: usize = 3;

pub fn head(gains: &Gains, year: Year) -> Vec<Block> {
    let result = |source| sum(of_source(gains, source)).into();
    let figures = Block::figures([
        ("Surplus (Zwischenergebnis 3)", gains.surplus.into()),
        ("Result of claims", result(Source::Claims)),
        ("Result of deaths", result(Source::Deaths)),
        ("Result of lapses", result(Source::Lapses)),
    ]);
    vec![Block::Finding(surplus(gains, year)), Block::Finding(losses(gains)), figures]
}

fn surplus(gains: &Gains, year: Year) -> String {
    let Some(surplus) = gains.surplus else {
        return format!("The surplus of {year} is not known, but the results of deaths and lapses are.");
    };
    let named = Source::ALL.iter().filter(|&&source| source != Source::Other);
    let mut results: Vec<_> = named.filter_map(|&source| Some((source, sum(of_source(gains, source))?))).collect();
    results.retain(|(_, result)| *result > Cents::ZERO);
    results.sort_by_key(|(_, result)| Reverse(*result));
    let largest = results.iter().take(NAMED_SOURCES).map(|(source, result)| format!("{source} ({})", euros(*result)));
    let from =
        if results.is_empty() { String::new() } else { format!(" The largest gains are from {}.", listed(largest)) };
    format!("The surplus of {year} is {}.{from}", euros(surplus))
}

/// A share says nothing of its tariff, so it is not named.
fn losses(gains: &Gains) -> String {
    let is_own = |row: &&Row| row.source.is_risk() && !row.is_share && !row.is_unallocated();
    let mut losses: Vec<_> =
        gains.rows.iter().filter(is_own).filter(|row| row.result.is_some_and(|result| result < Cents::ZERO)).collect();
    if losses.is_empty() {
        return "As far as its own figures are known, no tariff has a loss from claims, deaths or lapses.".to_owned();
    }
    losses.sort_by_key(|row| row.result);
    format!("The largest losses from risk are {}.", listed(losses.into_iter().take(NAMED_LOSSES).map(loss)))
}

fn loss(row: &Row) -> String {
    let amount = row.result.map(|result| euros(result.abs())).unwrap_or_default();
    let against_calculation = |level: Decimal| match row.source {
        Source::Claims => format!("; they are {} above the calculation", in_percent(level - Decimal::ONE)),
        _ => format!("; they left {} of what was calculated", in_percent(level)),
    };
    let remark = level(row).map(against_calculation).unwrap_or_default();
    format!("{} in {} ({amount}{remark})", row.source, row.tariff)
}
