//! What a lump sum into or out of the tariff reserve does to the net premium.

use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::base::formula::formula;
use crate::cover::observation::Notes;
use crate::cover::state::Plan;

formula! {
    Lowered: "Net premium after a lump sum", "§§ 11, 13 KVAV, Anlage 1 B";
    given net as "Z", amount as "X", annuity as "a";
    "Z" = net - amount / annuity
}

formula! {
    /// Only the floor takes a lump sum out.
    Raised: "Net premium after the floor", "§ 13(1) KVAV";
    given net as "Z′", amount as "X", annuity as "a";
    "Z′" = net + amount / annuity
}

/// A positive `amount` is paid in.
pub fn net_after(amount: Decimal, plan: &Plan, age: Age, notes: Notes) -> Decimal {
    let net = plan.net;
    let annuity = plan.terms.at(age).annuity;
    if amount.is_zero() {
        net
    } else if amount.is_sign_positive() {
        notes.work(Lowered { net, amount, annuity })
    } else {
        notes.work(Raised { net, amount: -amount, annuity })
    }
}
