//! The triggers of a tariff, each with its working.

use crate::report::{Block, Document, Value, table};
use crate::review::trigger::{BaseClaim, Triggers, Unit, Working};

pub fn triggers(triggers: &Triggers) -> Document {
    let title = format!("Triggers of tariff {}", triggers.tariff);
    let verdict = if triggers.review_due { "A review of the premiums is due." } else { "No review is due." };
    let mut document = Document::new(title, verdict);
    document.add(table!("triggers", "By observation unit", unit in &triggers.units => {
        unit: &unit.unit,
        trigger: trigger_kind(&unit.working),
        basis: &unit.basis,
        factor: unit.factor,
        threshold: Value::Percent(unit.threshold),
        review_due: unit.review_due,
    }));
    if !triggers.unobserved.is_empty() {
        let units = triggers.unobserved.join("; ");
        document.add(Block::Text(format!("Left out, for want of observed claims: {units}.")));
    }
    for (number, unit) in (1..).zip(&triggers.units) {
        add_working(&mut document, &format!("working_{number}"), unit);
    }
    document
}

pub fn trigger_kind(working: &Working) -> &'static str {
    match working {
        Working::Claims { .. } => "claims (§ 15 KVAV)",
        Working::Mortality { .. } => "mortality (§ 16 KVAV)",
    }
}

pub fn base_claim_cell(base_claim: BaseClaim) -> Value {
    match base_claim {
        BaseClaim::Euros(euros) => euros.into(),
        BaseClaim::Ratio(ratio) => ratio.into(),
    }
}

fn add_working(document: &mut Document, name: &str, unit: &Unit) {
    match &unit.working {
        Working::Claims { years, calculated_base_claim, .. } => {
            let weight = match calculated_base_claim {
                BaseClaim::Euros(_) => "profile(x)",
                BaseClaim::Ratio(_) => "K(x)",
            };
            let title = format!("Claims of {}: G = S / Σ L(x)·{weight}", unit.unit);
            document.add(table!(name, title, row in years => {
                year: row.year,
                claims: row.claims,
                weighted_exposure: row.weighted_exposure,
                base_claim: base_claim_cell(row.base_claim),
            }));
            if let Some(lines) = extrapolation(unit) {
                document.add(Block::Formula(lines));
            }
        }
        Working::Mortality { ranges, continued } => {
            let title = format!("Mortality of {}: A with the newest table over A with the tariff's", unit.unit);
            document.add(table!(name, title, row in ranges => {
                first_age: row.first_age,
                last_age: row.last_age,
                mean: row.mean,
            }));
            if let Some(continuation) = continued {
                document.add(Block::Text(format!("The newest table {continuation}.")));
            }
        }
    }
}

/// The formulas of a claims trigger, filled in.
fn extrapolation(unit: &Unit) -> Option<String> {
    let Working::Claims { years, extrapolated_base_claim: extrapolated, calculated_base_claim: calculated } =
        &unit.working
    else {
        return None;
    };
    let base_claims: Vec<_> = years.iter().map(|year| year.base_claim).collect();
    let [first, second, third] = base_claims[..] else { return None };
    let factor = unit.factor;
    Some(format!(
        "extrapolated = 3/2 · ({third} − {first}) + ({first} + {second} + {third}) / 3 = {extrapolated}\n\
         factor = {extrapolated} / {calculated} = {factor}"
    ))
}
