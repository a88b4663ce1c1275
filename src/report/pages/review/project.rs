//! The run-off of a portfolio.

use rust_decimal::Decimal;

use crate::base::keyword::Keyword;
use crate::report::chart::StepChart;
use crate::report::pages::reserve::{reserve_chart, reserve_table, with_reserve};
use crate::report::value::in_percent;
use crate::report::{Block, Document, Table, Value, label, table};
use crate::review::project::{Assumptions, Figure, Projection};

const PROOF_NOTE: &str = "Here the claims include what the reserve pays of premiums. The reserve left includes what \
                          leavers take to other insurers, and what dormant covers release.";

pub fn projection(projection: &Projection) -> Document {
    let title = format!("Run-off of the portfolio of 31 December {}", projection.assumptions.from);
    let reserves = projection.years.iter().map(|row| (row.year, row.reserve));
    Document::new(title, subtitle(&projection.assumptions))
        .with(reserve_chart("Reserve, in euros", "Year", reserves))
        .with(chart(projection, "Premiums and claims, in euros", &[Figure::Premiums, Figure::Claims]))
        .with(chart(projection, "Statutory surcharge, in euros", &[Figure::SurchargeIncome, Figure::SurchargeFundUsed]))
        .with(chart(projection, "Persons and covers", &[Figure::Persons, Figure::Covers]))
        .with(flows_table(projection))
        .with(reserves_table(projection))
        .with(present_values_table(projection))
        .with(Block::Text(PROOF_NOTE.to_owned()))
}

fn rate_or_none(rate: Option<Decimal>) -> String {
    rate.map_or_else(|| "none".to_owned(), in_percent)
}

fn subtitle(assumptions: &Assumptions) -> String {
    let Assumptions { lapse_factor, mortality_factor, .. } = assumptions;
    let net_return = rate_or_none(assumptions.net_return);
    let claims_inflation = rate_or_none(assumptions.claims_inflation);
    format!(
        "Lapses × {lapse_factor}, mortality × {mortality_factor}; net return: {net_return}; \
         claims inflation: {claims_inflation}. Expected values in euros, without new business"
    )
}

fn chart(projection: &Projection, title: &str, figures: &[Figure]) -> StepChart {
    let rows = &projection.years;
    let mut chart = StepChart::lines(title, "Year", rows.iter().map(|row| row.year));
    for &figure in figures {
        let values = rows.iter().map(|row| Some(row.figures[figure].euros()));
        chart = chart.with(&label(figure.name()), values);
    }
    chart
}

fn flows_table(projection: &Projection) -> Table {
    let names = Figure::ALL.iter().map(|figure| figure.name());
    let mut table = Table::new("flows", "Each year", ["year"].into_iter().chain(names));
    for row in &projection.years {
        let amounts = row.figures.values().copied().map(Value::Money);
        table.add_row([row.year.into()].into_iter().chain(amounts));
    }
    table
}

fn reserves_table(projection: &Projection) -> Table {
    let mut table = reserve_table("reserves", "Reserve on 31 December", &["year"], "total_reserve");
    for row in &projection.years {
        table.add_row(with_reserve([row.year.into()], row.reserve));
    }
    table
}

fn present_values_table(projection: &Projection) -> Table {
    let title = "Present values at the start: under the bases' own decrements, the first two add up to the last two";
    table!("present_values", title, (item, amount) in projection.present_values.iter() => {
        item: label(item.name()),
        amount: *amount,
    })
}
