//! The preview of an adjustment.

use crate::base::money::Cents;
use crate::cover::Limit;
use crate::report::chart::StepChart;
use crate::report::value::in_percent;
use crate::report::{Block, Document, Table, Value, table};
use crate::review::adjust::Preview;

const SUBTITLE: &str = "Premiums are monthly amounts payable, and a limit applies before their add-ons. \
                        Funds and RfB give single premiums. In euros";

pub fn preview(preview: &Preview) -> Document {
    let title = format!("Adjustment of tariff {} on {}", preview.tariff, preview.at);
    let mut document = Document::new(title, SUBTITLE).with(headline(preview));
    for (reason, count) in &preview.left_out {
        document.add(Block::Warning(format!("{count} covers are left out, because {reason}.")));
    }
    if preview.total.covers == 0 {
        return document.with(Block::Warning("No cover can be moved to a newer basis on this day.".to_owned()));
    }
    document
        .with(increases_chart(preview))
        .with(single_premiums_chart(preview))
        .with(classes_chart(preview))
        .with(ages_table(preview))
        .with(classes_table(preview))
        .with(limits_table(preview))
}

fn limit_text(limit: Limit) -> String {
    let mut parts = Vec::new();
    if let Some(euros) = limit.max_increase {
        parts.push(format!("{} € a month", Cents::of(euros)));
    }
    if let Some(rate) = limit.max_increase_rate {
        parts.push(in_percent(rate));
    }
    if parts.is_empty() { "none".to_owned() } else { parts.join(" and ") }
}

fn headline(preview: &Preview) -> Block {
    let total = &preview.total;
    let from_funds = total.from_surcharge_fund + total.from_credit_fund;
    Block::figures([
        ("Covers adjusted", total.covers.into()),
        ("Premiums before", total.premiums_before.into()),
        ("Premiums after", total.premiums_after.into()),
        ("Increase", Value::percent(total.increase_rate)),
        ("Limit", limit_text(preview.limit).into()),
        ("Covers limited", total.limited_covers.into()),
        ("Absorbed by the funds", from_funds.into()),
        ("Cost to the RfB", total.rfb_cost.into()),
    ])
}

fn increases_chart(preview: &Preview) -> StepChart {
    let rows = &preview.ages;
    StepChart::lines("Increase a month, in euros", "Tariff age", rows.iter().map(|row| &row.ages))
        .with("Mean", rows.iter().map(|row| Some(row.mean_increase.euros())))
        .with("Highest", rows.iter().map(|row| Some(row.highest_increase.euros())))
}

fn single_premiums_chart(preview: &Preview) -> StepChart {
    let rows = &preview.ages;
    StepChart::stacked("Single premiums that soften it, in euros", "Tariff age", rows.iter().map(|row| &row.ages))
        .with("Surcharge fund", rows.iter().map(|row| Some(row.from_surcharge_fund.euros())))
        .with("Credit fund", rows.iter().map(|row| Some(row.from_credit_fund.euros())))
        .with("RfB", rows.iter().map(|row| Some(row.rfb_cost.euros())))
}

fn classes_chart(preview: &Preview) -> StepChart {
    let rows = &preview.classes;
    StepChart::stacked("Covers by their increase", "Increase", rows.iter().map(|row| &row.increase))
        .with("Covers", rows.iter().map(|row| Some(row.covers.into())))
}

fn ages_table(preview: &Preview) -> Table {
    let groups = preview.ages.iter().chain([&preview.total]);
    let table = table!("ages", "By age", row in groups => {
        ages: &row.ages,
        covers: row.covers,
        premiums_before: row.premiums_before,
        premiums_after: row.premiums_after,
        increase: Value::percent(row.increase_rate),
        mean_increase: row.mean_increase,
        highest_increase: row.highest_increase,
        surcharge_fund: row.from_surcharge_fund,
        credit_fund: row.from_credit_fund,
        rfb_cost: row.rfb_cost,
    });
    table.with_strong_last_row()
}

fn classes_table(preview: &Preview) -> Table {
    table!("increases", "By increase", row in &preview.classes => {
        increase: &row.increase,
        covers: row.covers,
    })
}

fn limits_table(preview: &Preview) -> Table {
    table!("limits", "What other limits would cost", row in &preview.other_limits => {
        limit: limit_text(row.limit),
        rfb_cost: row.rfb_cost,
    })
}
