//! What a conversion does to a plan.

use super::Conversion;
use super::stages::Converted;
use crate::base::calendar::Age;
use crate::cover::books::{CoverBooks, Effect, Payment, lump_sum};
use crate::cover::observation::{Item, Notes};
use crate::cover::rules::standby_savings;
use crate::cover::state::Plan;

/// The stages after the first. The cover is in its new plan already, at the net premium that keeps its reserve.
pub fn carry_out(cover: &mut CoverBooks, converted: &Converted) {
    cover.apply(Effect::SetNet { item: Item::OneOffCosts, net: converted.with_costs });
    cover.apply(Effect::Pay(Payment {
        tariff_reserve: -converted.to_credit_fund,
        credit_fund: converted.to_credit_fund,
        ..Payment::booked_as(Item::Transfers)
    }));
    standby_savings::buy_annuity(cover);
}

/// Converts a plan that only serves a calculation. It holds no money, so nothing is booked or shown.
pub fn price_only<'a>(conversion: Conversion, target: Plan<'a>, age: Age) -> Plan<'a> {
    let converted = conversion.onto(target.terms, age, Notes::Discarded);
    let with_costs = target.with_net(converted.with_costs);
    let net = lump_sum::net_after(-converted.to_credit_fund, &with_costs, age, Notes::Discarded);
    target.with_net(target.terms.settled(age, net))
}
