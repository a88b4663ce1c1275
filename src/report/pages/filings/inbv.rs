//! The cash flows for the inflation-neutral valuation.

use std::collections::BTreeMap;

use super::frame::{Page, row_by_row};
use crate::base::calendar::Year;
use crate::base::keyword::{By, Keyword};
use crate::base::money::Cents;
use crate::cover::{Balance, Component};
use crate::filings::inbv::{CashFlows, Flow, Row};
use crate::report::chart::StepChart;
use crate::report::pages::{reserve_chart, reserve_table, with_reserve};
use crate::report::{Block, Table, Value, label};

const AXIS: &str = "Years after the closing";

/// One year over all groups.
#[derive(Default)]
struct Total {
    flows: By<Flow, Cents>,
    reserve: Balance,
}

pub fn page(flows: &CashFlows, year: Year) -> Page {
    let mut totals = BTreeMap::<Year, Total>::new();
    for row in flows.rows.iter().filter(|row| row.interest.is_some()) {
        let total = totals.entry(row.year).or_default();
        total.flows += row.flows.clone();
        total.reserve += row.reserve;
    }
    let start = || flows.rows.iter().filter(|row| row.year == 0);
    let over_all_years = |flow| totals.values().map(|total| total.flows[flow]).sum::<Cents>().into();
    let figures = Block::figures([
        ("Reserve in year 0", start().map(|row| row.reserve.total()).sum::<Cents>().into()),
        ("Gross premiums, not discounted", over_all_years(Flow::GrossPremiums)),
        ("Claims, not discounted", over_all_years(Flow::Claims)),
    ]);
    let mut body = Vec::new();
    if !totals.is_empty() {
        let reserves = totals.iter().map(|(&year, total)| (year, total.reserve));
        body.push(flows_chart(&totals).into());
        body.push(reserve_chart("Reserve of the covers, in euros", AXIS, reserves).into());
    }
    body.extend([Block::Overview(opening(start())), row_by_row(all_rows(flows))]);
    Page { title: format!("Cash flows for the INBV from 31 December {year}"), head: vec![figures], body }
}

fn flows_chart(totals: &BTreeMap<Year, Total>) -> StepChart {
    let years = || totals.range(1..);
    let mut chart = StepChart::lines("Expected cash flows, in euros", AXIS, years().map(|(year, _)| year));
    for flow in [Flow::GrossPremiums, Flow::Claims, Flow::NetPremiums, Flow::Costs] {
        chart = chart.with(&label(flow.name()), years().map(|(_, total)| Some(total.flows[flow].euros())));
    }
    chart
}

fn opening<'a>(rows: impl Iterator<Item = &'a Row>) -> Table {
    let mut table = reserve_table("year_0", "The balances of year 0", &["segment", "line", "interest"], "total");
    let mut total = Balance::default();
    for row in rows {
        let interest = row.interest.map_or("external".into(), Value::Percent);
        table.add_row(with_reserve(
            [label(row.segment.name()).into(), label(row.line.name()).into(), interest],
            row.reserve,
        ));
        total += row.reserve;
    }
    table.add_strong_row(with_reserve(["Total".into(), Value::Empty, Value::Empty], total));
    table
}

fn all_rows(flows: &CashFlows) -> Table {
    let amounts =
        Flow::ALL.iter().map(|flow| flow.name()).chain(Component::ALL.iter().map(|component| component.name()));
    let columns = ["segment", "line", "interest", "year"].into_iter().chain(amounts);
    let mut table = Table::new("inbv", "Expected values by segment, line, technical interest and year", columns);
    for row in &flows.rows {
        let keys = [Value::word(row.segment), Value::word(row.line), row.interest.into(), row.year.into()];
        let amounts = row.flows.values().copied().chain(row.reserve.to_array());
        table.add_row(keys.into_iter().chain(amounts.map(Value::Money)));
    }
    table
}
