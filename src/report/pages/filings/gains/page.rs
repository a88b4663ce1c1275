//! The parts in their order.

use super::{by_age, charts, finding, tables};
use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::filings::gains::{Decrement, Gains};
use crate::report::Block;
use crate::report::pages::filings::frame::{Page, heading, row_by_row};
use crate::report::value::SHARE_MARK;

pub fn page(gains: &Gains, year: Year) -> Page {
    let mut body = Vec::new();
    let charts = [charts::sources(gains), charts::claims(gains), charts::decrements(gains)];
    body.extend(charts.into_iter().flatten().map(Block::from));
    body.extend(Decrement::ALL.iter().filter_map(|&decrement| by_age::chart(gains, decrement)).map(Block::from));

    body.push(heading("By tariff"));
    body.push(Block::Overview(tables::results(gains)));
    if gains.rows.iter().any(|row| row.is_share) {
        body.push(Block::Remark(format!(
            "{SHARE_MARK} marks a share. Accounting knows that actual only for the segment, so it is shared out by the \
             calculated amounts, and says nothing of the tariff's own experience."
        )));
    }
    body.push(Block::Overview(tables::levels(gains)));
    body.push(row_by_row(tables::all_rows(gains)));
    let mut others = vec![tables::other(gains), tables::unallocated(gains)];
    others.retain(|table| !table.rows.is_empty());
    body.push(Block::appendix("The other results", others));
    body.push(Block::appendix("Deaths and lapses by age", vec![by_age::table(gains)]));
    Page { title: format!("Gains by tariff {year}"), head: finding::head(gains, year), body }
}
