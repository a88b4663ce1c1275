//! The finding, and the parts in their order.

use rust_decimal::Decimal;

use super::{charts, new_premiums, tables};
use crate::base::calendar::Year;
use crate::base::keyword::Keyword;
use crate::filings::listed;
use crate::filings::trustee::{Row, Trigger, Trustee};
use crate::report::Block;
use crate::report::pages::filings::frame::{Page, heading, row_by_row};
use crate::report::value::with_sign;

/// With more, the reasons are left to the charts and the table.
const MOST_EXPLAINED: usize = 6;

pub fn page(trustee: &Trustee, year: Year) -> Page {
    let triggers = Trigger::ALL.iter().filter_map(|&trigger| charts::factors(trustee, trigger));
    let mut body: Vec<_> = triggers.chain(charts::four_years(trustee)).map(Block::from).collect();
    body.push(heading("The triggers"));
    let triggers = tables::triggers(trustee);
    body.push(if trustee.rows.is_empty() { row_by_row(triggers) } else { triggers.into() });
    body.push(Block::appendix("How the factors come about", tables::workings(trustee)));
    body.push(tables::four_years(trustee).into());
    body.extend(new_premiums::blocks(&trustee.new_premiums));
    Page { title: format!("Comparison for the trustee {year} (§ 17 KVAV)"), head: head(trustee), body }
}

fn head(trustee: &Trustee) -> Vec<Block> {
    let by_tariff = || trustee.rows.chunk_by(|left, right| left.tariff == right.tariff);
    let tariffs = by_tariff().count();
    let verdict = match &trustee.review_due[..] {
        [] => {
            format!("No review of premiums is due: all triggers of the {tariffs} tariffs lie within their thresholds.")
        }
        due => format!("A review of premiums is due in {} of {tariffs} tariffs: {}.", due.len(), listed(due)),
    };
    let mut head = vec![Block::Finding(verdict)];
    let due = || trustee.rows.iter().filter(|row| row.unit.review_due);
    if trustee.review_due.len() <= MOST_EXPLAINED {
        head.extend(by_tariff().flat_map(reasons));
    }
    head.push(Block::figures([
        ("Tariffs", tariffs.into()),
        ("Triggers", trustee.rows.len().into()),
        ("Of them beyond their threshold", due().count().into()),
        ("To be presented by", trustee.due_by.into()),
    ]));
    head
}

/// Of one tariff's rows, with the comments on them; empty unless a review is due.
fn reasons(rows: &[Row]) -> Vec<Block> {
    let due: Vec<_> = rows.iter().filter(|row| row.unit.review_due).collect();
    let Some(first) = due.first() else { return Vec::new() };
    let deviation = |row: &&Row| {
        let unit = &row.unit;
        let what = match Trigger::of(unit) {
            Trigger::Claims => "the required claims",
            Trigger::Mortality => "the value of claims under the newest mortality",
        };
        format!("{} in {what} ({})", with_sign(unit.factor - Decimal::ONE), unit.unit)
    };
    let text = format!("{} deviates by {}.", first.tariff, listed(due.iter().map(deviation)));
    let mut comments: Vec<_> = due.iter().filter_map(|row| row.comment.as_deref()).collect();
    comments.dedup();
    let quotes = comments.into_iter().map(|comment| Block::Quote(comment.to_owned()));
    [Block::Remark(text)].into_iter().chain(quotes).collect()
}
