//! The preview of an adjustment.

use crate::base::money::Cents;
use crate::cover::{Component, Limit};
use crate::report::chart::StepChart;
use crate::report::value::in_percent;
use crate::report::{Block, Document, Table, Value, table};
use crate::review::adjust::{Group, Preview, limits_rise};

const SUBTITLE: &str = "Premiums are monthly amounts payable, and a limit applies before their add-ons. \
                        Funds and RfB give single premiums. In euros";

pub fn preview(preview: &Preview) -> Document {
    let has_several = preview.tariffs.len() > 1;
    let noun = if has_several { "tariffs" } else { "tariff" };
    let title = format!("Adjustment of {noun} {} on {}", preview.tariff, preview.at);
    let mut document = Document::new(title, SUBTITLE).with(headline(preview));
    for warning in warnings(preview) {
        document.add(Block::Warning(warning));
    }
    if preview.total.covers == 0 {
        return document;
    }
    if !preview.other_covers_increase.is_zero() {
        let change = preview.other_covers_increase;
        document
            .add(Block::Text(format!("Besides, what covers that are not adjusted pay changes by {change} a month.")));
    }
    document = document
        .with(increases_chart(preview))
        .with(single_premiums_chart(preview))
        .with(classes_chart(preview))
        .with(ages_table("ages", "By age", &preview.ages, &preview.total))
        .with(classes_table(preview))
        .with(limits_table(preview));
    if !preview.age_limits.is_empty() {
        document.add(age_limits_table(preview));
    }
    if has_several {
        add_tariffs(&mut document, preview);
    }
    document
}

fn warnings(preview: &Preview) -> Vec<String> {
    let left_out = preview.left_out.iter();
    let mut warnings: Vec<_> =
        left_out.map(|(reason, count)| format!("{count} covers are left out, because {reason}.")).collect();
    if preview.total.covers == 0 {
        warnings.push("No cover can be moved to a newer basis on this day.".to_owned());
        return warnings;
    }
    for idle in preview.tariffs.iter().filter(|tariff| tariff.total.covers == 0) {
        warnings.push(format!("No cover of {} can be moved to a newer basis on this day.", idle.tariff));
    }
    if preview.outside_age_limits > 0 {
        let count = preview.outside_age_limits;
        warnings.push(format!("{count} covers have an age for which the file of limits has no row."));
    }
    if preview.persons.above_limit > 0 {
        warnings.push(format!(
            "{} persons stay above the limit for a person: no limit reaches a cover without a reserve or on partial \
             standby, and on a full standby a discount is spread over the whole life.",
            preview.persons.above_limit
        ));
    }
    warnings
}

fn add_tariffs(document: &mut Document, preview: &Preview) {
    let apart = preview.tariffs.iter().map(|tariff| (Value::from(&tariff.tariff), &tariff.total));
    document.add(groups_table("tariffs", "By tariff", "tariff", apart.chain([("all".into(), &preview.total)])));
    for (number, tariff) in (1..).zip(&preview.tariffs).filter(|(_, tariff)| tariff.total.covers > 0) {
        let title = format!("Tariff {} by age", tariff.tariff);
        document.add(ages_table(&format!("ages_{number}"), &title, &tariff.ages, &tariff.total));
    }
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

fn limits_text(preview: &Preview) -> String {
    let mut parts = Vec::new();
    if limits_rise(preview.limit) {
        parts.push(limit_text(preview.limit));
    }
    if !preview.age_limits.is_empty() {
        parts.push("by age".to_owned());
    }
    if preview.person_max_increase.is_some() {
        parts.push("by person".to_owned());
    }
    if parts.is_empty() { "none".to_owned() } else { parts.join(", ") }
}

fn headline(preview: &Preview) -> Block {
    let total = &preview.total;
    let from_funds = total.from_surcharge_fund + total.from_credit_fund;
    let mut figures = vec![
        ("Covers adjusted", total.covers.into()),
        ("Premiums before", total.premiums_before.into()),
        ("Premiums after", total.premiums_after.into()),
        ("Increase", Value::percent(total.increase_rate)),
        ("Limit", limits_text(preview).into()),
        ("Covers limited", total.limited_covers.into()),
        ("Absorbed by the funds", from_funds.into()),
        ("Cost to the RfB", total.rfb_cost.into()),
    ];
    if let Some(last_year) = preview.limit.discount_until {
        figures.push(("As a discount through", last_year.into()));
    }
    let persons = preview.persons;
    if preview.tariffs.len() > 1 || preview.person_max_increase.is_some() {
        figures.push(("Persons", persons.adjusted.into()));
        figures.push(("Highest increase of a person", persons.highest_increase.into()));
    }
    if let Some(limit) = preview.person_max_increase {
        figures.push(("Gross limit for a person", limit.into()));
        figures.push(("Persons limited by it", persons.limited.into()));
    }
    Block::figures(figures)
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
        .with_component(Component::Surcharge, rows.iter().map(|row| Some(row.from_surcharge_fund.euros())))
        .with_component(Component::Credit, rows.iter().map(|row| Some(row.from_credit_fund.euros())))
        .with("RfB", rows.iter().map(|row| Some(row.rfb_cost.euros())))
}

fn classes_chart(preview: &Preview) -> StepChart {
    let rows = &preview.classes;
    StepChart::stacked("Covers by their increase", "Increase", rows.iter().map(|row| &row.increase))
        .with("Covers", rows.iter().map(|row| Some(row.covers.into())))
}

fn ages_table(name: &str, title: &str, ages: &[Group], total: &Group) -> Table {
    groups_table(name, title, "ages", ages.iter().chain([total]).map(|group| (Value::from(&group.ages), group)))
}

/// Each group has its label in the column `key`. The last is the total.
fn groups_table<'a>(name: &str, title: &str, key: &str, groups: impl Iterator<Item = (Value, &'a Group)>) -> Table {
    let columns = [
        key,
        "covers",
        "premiums_before",
        "premiums_after",
        "increase",
        "mean_increase",
        "highest_increase",
        "surcharge_fund",
        "credit_fund",
        "rfb_cost",
    ];
    let mut table = Table::new(name, title, columns);
    for (label, group) in groups {
        table.add_row([
            label,
            group.covers.into(),
            group.premiums_before.into(),
            group.premiums_after.into(),
            Value::percent(group.increase_rate),
            group.mean_increase.into(),
            group.highest_increase.into(),
            group.from_surcharge_fund.into(),
            group.from_credit_fund.into(),
            group.rfb_cost.into(),
        ]);
    }
    table.with_strong_last_row()
}

fn age_limits_table(preview: &Preview) -> Table {
    table!("age_limits", "Limits by tariff age", row in &preview.age_limits => {
        from_age: row.from_age,
        to_age: row.to_age,
        limit: limit_text(row.limit),
    })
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
