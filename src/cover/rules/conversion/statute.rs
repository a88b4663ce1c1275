//! The new net premium after a conversion, stage by stage (§§ 11, 13 KVAV, Anlage 1 B).

use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::base::formula::formula;
use crate::base::formula::operations::{max, min};
use crate::cover::observation::Notes;
use crate::tariff::Terms;
use crate::tariff::formulas::net_of;

formula! {
    /// § 11(1), § 13(1) sentence 1: the whole reserve lowers the premium.
    KeepingReserve: "Net premium that keeps the reserve", "§§ 11, 13 KVAV, Anlage 1 B";
    given claims_value as "A", reserve as "V", annuity as "a";
    "Z′" = (claims_value - reserve) / annuity
}

formula! {
    /// § 13(5): one-off costs only on a rise of the gross premium.
    WithOneOffCost: "Net premium with the one-off cost of the rise", "§§ 11, 13 KVAV, Anlage 1 B";
    given claims_value as "A", costs as "c", annuity as "a", reserve as "V",
          cost_rate as "α″", old_gross as "b₀", loadings as "Δ";
    "Z′" = net_of(
        (claims_value + costs * annuity - reserve - cost_rate * old_gross) / (annuity * (1 - loadings) - cost_rate),
        loadings, costs)
}

formula! {
    /// The convention `cap_at_new_business`.
    Capped: "Net premium, at most that of new business", "technical basis";
    given net as "Z′", new_business as "Z(u)";
    "Z′" = min(net, new_business)
}

formula! {
    /// § 13(1) sentences 2 and 3: what would take the premium below the floor goes to the credit fund.
    BeyondFloor: "Reserve moved to the credit fund by the floor", "§ 13(1) KVAV";
    given floor as "floor", net as "Z′", annuity as "a", reserve as "V";
    "X" = min((floor - net) * annuity, max(0, reserve))
}

/// What a cover brings to a conversion.
#[derive(Clone, Copy)]
pub struct Conversion {
    pub reserve: Decimal,
    pub old_gross: Decimal,
    /// The one-off cost, as a share of the yearly rise.
    pub cost_rate: Decimal,
    /// The lowest net premium.
    pub floor: Decimal,
}

pub struct Converted {
    pub keeping_reserve: Decimal,
    pub with_costs: Decimal,
    pub to_credit_fund: Decimal,
}

impl Conversion {
    pub fn onto(self, terms: Terms, age: Age, notes: Notes) -> Converted {
        if !terms.at(age).saves {
            let net = notes.work(terms.band_formula(age));
            return Converted { keeping_reserve: net, with_costs: net, to_credit_fund: Decimal::ZERO };
        }
        let Self { reserve, old_gross, cost_rate, floor } = self;
        let claims_value = terms.claims_value(age);
        let annuity = terms.at(age).annuity;

        let keeping_reserve = notes.work(KeepingReserve { claims_value, reserve, annuity });
        let mut net = keeping_reserve;
        if !cost_rate.is_zero() && net > terms.net(age, old_gross) {
            let costs = terms.costs(age);
            let loadings = terms.at(age).loadings;
            net = notes.work(WithOneOffCost { claims_value, costs, annuity, reserve, cost_rate, old_gross, loadings });
        }
        if terms.basis.spec.conventions.cap_at_new_business {
            net = notes.work_unless(net, Capped { net, new_business: terms.new_net(age) });
        }
        let mut to_credit_fund = Decimal::ZERO;
        if net < floor {
            to_credit_fund = notes.work_unless(Decimal::ZERO, BeyondFloor { floor, net, annuity, reserve });
        }
        Converted { keeping_reserve, with_costs: net, to_credit_fund }
    }
}
