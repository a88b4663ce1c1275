//! The tables of `compare` and `adjust`, for each later basis.

use crate::filings::trustee::NewPremiums;
use crate::report::pages::filings::frame::heading;
use crate::report::pages::review;
use crate::report::{Block, Document, Table, Value, table};

pub fn blocks(all: &[NewPremiums]) -> Vec<Block> {
    if all.is_empty() {
        return Vec::new();
    }
    let mut blocks = vec![heading("New premiums (§ 17(3) KVAV)"), overview(all).into()];
    let mut compared = 0;
    for (number, NewPremiums { tariff, valid_from, comparisons, adjustment }) in (1..).zip(all) {
        let mut tables = Vec::new();
        for comparison in comparisons {
            compared += 1;
            let subject = format!("{tariff}, {} against {}", comparison.second_basis, comparison.first_basis);
            tables.extend(tables_of(&review::comparison(comparison), &format!("compare_{compared}"), &subject));
        }
        let preview = review::preview(adjustment);
        let subject = format!("{tariff} on {valid_from}");
        tables.extend(tables_of(&preview, &format!("adjust_{number}"), &subject));
        blocks.push(Block::appendix(&format!("{subject}: the two bases, and the adjustment"), tables));
        for block in &preview.blocks {
            if let Block::Warning(warning) = block {
                blocks.push(Block::Remark(format!("{subject}: {warning}")));
            }
        }
    }
    blocks
}

fn overview(all: &[NewPremiums]) -> Table {
    table!("new_premiums", "The adjustments without a limit, in monthly amounts payable", new in all => {
        tariff: &new.tariff,
        valid_from: new.valid_from,
        covers: new.adjustment.total.covers,
        premiums_before: new.adjustment.total.premiums_before,
        premiums_after: new.adjustment.total.premiums_after,
        increase: Value::percent(new.adjustment.total.increase_rate),
        highest_increase: new.adjustment.total.highest_increase,
    })
}

/// A tariff's code may not be fit to name a sheet or a file, so `prefix` has a number.
fn tables_of(document: &Document, prefix: &str, subject: &str) -> Vec<Table> {
    let renamed = |table: &Table| {
        table.clone().renamed(&format!("{prefix}_{}", table.name), format!("{subject}. {}", table.title))
    };
    document.tables().map(renamed).collect()
}
