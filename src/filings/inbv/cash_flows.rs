//! The cash flows, year by year.

use rust_decimal::Decimal;
use serde::Serialize;

use super::sums::{Expected, Group, Key, Sums};
use crate::base::calendar::Year;
use crate::base::keyword::{By, Keyword, keywords};
use crate::base::money::{Cents, Tally};
use crate::closing::{ExternalBlock, Ledger};
use crate::cover::{Balance, Component, Components, Item};
use crate::filings::assurance::{Assurance, listed};
use crate::filings::gathered::Gathered;
use crate::review::project::Figure;
use crate::tariff::{Line, Segment};
use crate::valuation::top_up;

keywords! {
    Flow {
        Covers = "covers",
        NetPremiums = "net_premiums",
        /// The amounts payable.
        GrossPremiums = "gross_premiums",
        Claims = "claims",
        Costs = "costs",
        Safety = "safety",
        Surcharges = "surcharges",
    }
}

#[derive(Serialize)]
pub struct Row {
    pub segment: Segment,
    pub line: Line,
    /// Absent for external blocks.
    pub interest: Option<Decimal>,
    /// Counted from the closing, which is 0.
    pub year: Year,
    /// Expected values, so covers have places too.
    #[serde(flatten)]
    pub flows: By<Flow, Cents>,
    #[serde(flatten)]
    pub reserve: Balance,
}

#[derive(Serialize)]
pub struct CashFlows {
    pub rows: Vec<Row>,
}

impl CashFlows {
    pub fn draw(gathered: &Gathered<Sums>, assurance: &mut Assurance) -> Self {
        let ledger = &gathered.ledger;
        let blocks = if gathered.is_whole_company() { &ledger.external.declared[..] } else { &[] };
        let mut rows: Vec<_> = gathered.sums.groups.iter().flat_map(rows_of).collect();
        for block in blocks {
            add_block(&mut rows, block);
        }
        let flows = Self { rows };
        flows.check(&gathered.whole_ledger(), assurance);
        if !blocks.is_empty() {
            let codes = listed(blocks.iter().map(|block| &block.code));
            assurance.note(format!(
                "Of the external blocks ({codes}) only the balance of year 0 is known, in rows without an interest \
                 rate. Their cash flows must come from where they are calculated."
            ));
        }
        assurance.remark(
            "Expected values on each cover's own basis, without new business, inflation, adjustments or direct credit. \
             Gross premiums are the amounts payable, with the surcharges. Costs and safety are the loadings within them.",
        );
        assurance.remark("The layout has not been checked against the industry's tool.");
        flows
    }

    fn check(&self, ledger: &Ledger, assurance: &mut Assurance) {
        let start = || self.rows.iter().filter(|row| row.year == 0);
        let covers: Cents = start().map(|row| row.flows[Flow::Covers]).sum();
        assurance.check("Year 0 has the closing's covers", covers, Cents::of(ledger.covers.into()));
        let ours: Balance = start().map(|row| row.reserve).sum();
        let closing: Components<Tally> = ledger.tariffs.iter().map(|tariff| tariff.items[Item::Closing]).sum();
        for &component in Component::ALL {
            let name = format!("Year 0 has the closing's {}", component.label().to_lowercase());
            assurance.check(name, ours[component], closing[component].cents());
        }
        let top_up = top_up(ours.total());
        if !top_up.is_zero() {
            assurance.note(format!("The balance sheet also has a top-up of {top_up}, which belongs to no row."));
        }
    }
}

fn rows_of(group: &Group) -> impl Iterator<Item = Row> {
    let Key { segment, line, interest } = group.key;
    (0..).zip(&group.years).map(move |(year, expected)| Row {
        segment,
        line,
        interest: Some(interest.normalize()),
        year,
        flows: By::from_fn(|flow| amount(expected, flow).cents()),
        reserve: expected.projected.reserve.map(Tally::cents),
    })
}

fn amount(expected: &Expected, flow: Flow) -> Tally {
    let figures = &expected.projected.figures;
    match flow {
        Flow::Covers => figures[Figure::Covers],
        Flow::NetPremiums => figures[Figure::NetPremiums],
        Flow::GrossPremiums => figures[Figure::Premiums],
        Flow::Claims => figures[Figure::Claims],
        Flow::Costs => expected.costs,
        Flow::Safety => expected.safety,
        Flow::Surcharges => figures[Figure::SurchargeIncome],
    }
}

/// Blocks of one segment and line share a row.
fn add_block(rows: &mut Vec<Row>, block: &ExternalBlock) {
    let segment = block.segment;
    let line = block.form_column.line();
    match rows.iter_mut().find(|row| row.interest.is_none() && row.segment == segment && row.line == line) {
        Some(row) => row.reserve.tariff_reserve += block.closing,
        None => {
            let reserve = Balance { tariff_reserve: block.closing, ..Balance::default() };
            rows.push(Row { segment, line, interest: None, year: 0, flows: By::default(), reserve });
        }
    }
}
