//! The convention `keep_premium`: when the loadings fall at the senior age, the net premium rises by as much.

use crate::base::calendar::Age;
use crate::base::formula::formula;
use crate::cover::state::Plan;
use crate::tariff::formulas::net_of;

formula! {
    SeniorNet: "Net premium that keeps the gross premium at the senior age", "§ 8(3), (5) KVAV";
    given gross as "b", loadings as "Δ", costs as "c";
    "Z" = net_of(gross, loadings, costs)
}

/// Absent unless the convention applies and `age` is the senior age.
pub fn kept_premium(plan: &Plan, age: Age) -> Option<SeniorNet> {
    let spec = plan.spec();
    (age == spec.senior_age && spec.keeps_premium()).then(|| SeniorNet {
        gross: plan.gross(age - 1),
        loadings: plan.terms.at(age).loadings,
        costs: plan.terms.costs(age),
    })
}
