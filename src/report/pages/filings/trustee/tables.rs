//! The triggers with their comments, and their working.

use crate::filings::trustee::{History, Row, Trustee};
use crate::report::pages::review::{base_claim_cell, trigger_kind};
use crate::report::{Table, Value, table};
use crate::review::trigger::Working;

/// The report's CSV file.
pub fn triggers(trustee: &Trustee) -> Table {
    let mut table = table!("trustee", "By tariff and observation unit", Row { tariff, unit, comment } in &trustee.rows => {
        tariff: tariff,
        unit: &unit.unit,
        trigger: trigger_kind(&unit.working),
        factor: unit.factor,
        threshold: Value::Percent(unit.threshold),
        review_due: unit.review_due,
        comment: comment.as_ref().map(Value::text),
    });
    for (shown, row) in table.rows.iter_mut().zip(&trustee.rows) {
        shown.strong = row.unit.review_due;
    }
    table
}

/// Each row begins with its tariff, unit and basis.
fn keyed_table(name: &str, title: &str, columns: &[&str]) -> Table {
    Table::new(name, title, ["tariff", "unit", "basis"].iter().chain(columns).copied())
}

pub fn workings(trustee: &Trustee) -> Vec<Table> {
    let title = "Observed base claims: G = S / Σ L(x)·profile(x)";
    let mut observed = keyed_table("base_claims", title, &["year", "claims", "weighted_exposure", "base_claim"]);
    let title =
        "Factors of claims: extrapolated = 3/2 · (G₃ − G₁) + (G₁ + G₂ + G₃) / 3, over the calculated base claim";
    let mut factors = keyed_table("claims_factors", title, &["extrapolated", "calculated", "factor"]);
    let title = "Mortality: the mean of A with the newest table over A with the tariff's; the highest is the factor";
    let mut mortality = keyed_table("mortality", title, &["first_age", "last_age", "mean"]);
    for Row { tariff, unit, .. } in &trustee.rows {
        let keys = || [tariff.into(), Value::from(&unit.unit), Value::from(&unit.basis)].into_iter();
        match &unit.working {
            Working::Claims { years, extrapolated_base_claim, calculated_base_claim } => {
                for year in years {
                    let base_claim = base_claim_cell(year.base_claim);
                    observed.add_row(keys().chain([
                        year.year.into(),
                        year.claims.into(),
                        year.weighted_exposure.into(),
                        base_claim,
                    ]));
                }
                let base_claims = [*extrapolated_base_claim, *calculated_base_claim].map(base_claim_cell);
                factors.add_row(keys().chain(base_claims).chain([unit.factor.into()]));
            }
            Working::Mortality { ranges, .. } => {
                for range in ranges {
                    mortality.add_row(keys().chain([range.first_age.into(), range.last_age.into(), range.mean.into()]));
                }
            }
        }
    }
    [observed, factors, mortality].into_iter().filter(|table| !table.rows.is_empty()).collect()
}

pub fn four_years(trustee: &Trustee) -> Table {
    let title = "Where a review is due: four years of claims, on today's basis (§ 17(1) KVAV)";
    let mut table = keyed_table("four_years", title, &["year", "actual", "calculated", "ratio"]);
    for History { tariff, claims } in &trustee.four_years {
        for year in &claims.years {
            let keys = [tariff.into(), Value::from(&claims.unit), Value::from(&claims.basis)];
            let figures = [year.year.into(), year.actual.into(), year.calculated.into(), Value::percent(year.ratio)];
            table.add_row(keys.into_iter().chain(figures));
        }
    }
    table
}
