//! What goes into a conversion by an adjustment.

use rust_decimal::Decimal;

use super::Conversion;
use crate::base::calendar::Age;
use crate::base::money::TWELVE;
use crate::cover::state::Plan;
use crate::tariff::BasisSpec;

/// No one-off cost is charged for an adjustment from this real age on (§ 11(2) KVAV).
const COST_FREE_AGE: Age = 45;

/// From a plan to a newer basis of its tariff.
pub fn for_adjustment(from: &Plan, to: &BasisSpec, age: Age, real_age: Age) -> Conversion {
    let cost_rate = if real_age < COST_FREE_AGE { to.adjustment_cost_months / TWELVE } else { Decimal::ZERO };
    Conversion { cost_rate, ..Conversion::of(from.reserve(age), from.gross(age)) }
}
