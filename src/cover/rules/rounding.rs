//! The convention `round_premium`: whenever the net premium changes, it is set back from a monthly premium in cents.

use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::Item;

/// What that moves is booked as `item`.
pub fn settle(cover: &mut CoverBooks, item: Item) {
    let Some(formula) = cover.plan.terms.settled_formula(cover.age(), cover.plan.net) else { return };
    let net = cover.notes().work_unless(cover.plan.net, formula);
    cover.apply(Effect::SetNet { item, net });
}
