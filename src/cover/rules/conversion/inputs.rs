//! What goes into a conversion: an adjustment's one-off cost, and a tariff's floor.

use rust_decimal::Decimal;

use super::Conversion;
use crate::base::calendar::Age;
use crate::base::money::{HALF, TWELVE};
use crate::cover::state::Plan;
use crate::tariff::{BasisSpec, PremiumFloor};

/// No one-off cost is charged for an adjustment from this real age on (§ 11(2) KVAV).
const COST_FREE_AGE: Age = 45;

/// From a plan to a newer basis of its tariff.
pub fn for_adjustment(from: &Plan, to: &BasisSpec, age: Age, real_age: Age) -> Conversion {
    Conversion {
        reserve: from.reserve(age),
        old_gross: from.gross(age),
        cost_rate: if real_age < COST_FREE_AGE { to.adjustment_cost_months / TWELVE } else { Decimal::ZERO },
        floor: Decimal::ZERO,
    }
}

/// The lowest net premium that a change to `target` gives.
pub fn floor(target: &Plan, age: Age, original_entry_age: Option<Age>) -> Decimal {
    let terms = target.terms;
    let Some(adult_age) = terms.basis.adult_age() else { return Decimal::ZERO };
    match target.tariff.premium_floor {
        PremiumFloor::None => Decimal::ZERO,
        // § 13(1) sentence 2 KVAV: the premium of an entrant of the original entry age.
        PremiumFloor::EntryAge => terms.new_net(original_entry_age.unwrap_or(age).max(adult_age)),
        // Technical basis: half the gross premium of the youngest adult entrant.
        PremiumFloor::HalfYoungest => terms.net(age, terms.new_gross(adult_age) * HALF),
    }
}
