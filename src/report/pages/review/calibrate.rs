//! Calibrated figures, each with the lines to paste into a basis.

use crate::report::{Block, Document, Value, table};
use crate::review::calibrate::{Claims, UnitCosts};
use crate::review::standby::Rates;

fn with_lines_to_paste(document: Document, lines: &str) -> Document {
    document.with(Block::Text("For the basis:".to_owned())).with(Block::Code(lines.to_owned()))
}

pub fn claims(title: &str, claims: &Claims) -> Document {
    let line = match claims.intercept.zip(claims.slope) {
        Some((intercept, slope)) => format!("Line: {intercept} + {slope} · age. "),
        None => String::new(),
    };
    let subtitle = format!("{line}Euros a year and person. As CSV, the table is a file for the basis's key `profile`.");
    let profile = table!("profile", "Profile", row in &claims.ages => {
        age: row.age,
        profile: row.profile,
        calculated: row.calculated,
        observed: row.observed,
    });
    let document = Document::new(title, subtitle).with(profile);
    with_lines_to_paste(document, &claims.basis)
}

pub fn unit_costs(costs: &UnitCosts) -> Document {
    let rounds = table!("rounds", "Shares until they stay", (number, row) in (1..).zip(&costs.rounds) => {
        round: number,
        share: Value::Percent(row.share),
        junior_share: Value::Percent(row.junior_share),
        junior_premium: row.junior_premium,
        senior_premium: row.senior_premium,
    });
    let figures = Block::figures([
        ("Unit costs of juniors", costs.junior.into()),
        ("Unit costs of seniors", costs.senior.into()),
    ]);
    let document = Document::new(
        "Unit costs",
        "Euros a year, at the representative age. The premiums contain any refund and pool levy; the unit costs do not.",
    )
    .with(rounds)
    .with(figures);
    with_lines_to_paste(document, &costs.basis)
}

pub fn standby_rates(rates: &Rates) -> Document {
    let subtitle = format!("Exact prices for {} years over normal premiums", rates.years);
    let ages = table!("ages", "Rates on the net premium", row in &rates.ages => {
        age: row.age,
        covers: row.covers,
        full: Value::percent(row.full_on_net),
        risk: Value::percent(row.risk_on_net),
    });
    let figures = Block::figures([
        ("Covers", rates.covers.into()),
        ("Full standby, mean on the gross premium", Value::Percent(rates.full_mean)),
        ("Risk standby, mean on the gross premium", Value::percent(rates.risk_mean)),
        ("Risk standby, highest", Value::percent(rates.risk_highest)),
    ]);
    let document = Document::new("Standby rates", subtitle).with(ages).with(figures);
    with_lines_to_paste(document, &rates.basis)
}
