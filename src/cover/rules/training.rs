//! A training tariff (Ausbildungstarif, § 10(3), (4) KVAV) builds no reserve, and ends with its last band.

use super::offer;
use crate::cover::event::Held;
use crate::cover::state::{Cover, Plan};
use crate::tariff::Rules;

/// Today's plan in the successor. Absent unless `plan` is in a training tariff that the cover has outgrown.
pub fn successor<'a>(cover: &Cover, plan: &Plan, rules: &'a Rules) -> Option<Result<Plan<'a>, Held>> {
    let code = plan.tariff.successor.as_ref().filter(|_| plan.is_outgrown(cover.age()))?;
    Some(offer::tariff(code, rules).and_then(|tariff| offer::target(cover, plan, tariff, plan.terms.units())))
}
