//! When each of the conversion's formulas applies.

use rust_decimal::Decimal;

use super::formulas::{BeyondFloor, Capped, KeepingReserve, UpToFloor, WithDiscount, WithOneOffCost};
use crate::base::calendar::Age;
use crate::cover::observation::Notes;
use crate::tariff::Terms;

/// What a cover brings to a conversion.
#[derive(Clone, Copy)]
pub struct Conversion {
    pub reserve: Decimal,
    pub old_gross: Decimal,
    /// The one-off cost, as a share of the yearly rise.
    pub cost_rate: Decimal,
    /// The lowest net premium.
    pub floor: Decimal,
    /// `T` on the new basis, of a discount that goes on.
    pub discount_value: Decimal,
}

pub struct Converted {
    pub keeping_reserve: Decimal,
    pub with_costs: Decimal,
    pub to_credit_fund: Decimal,
}

impl Conversion {
    /// Without a one-off cost, and with a floor of 0.
    pub fn of(reserve: Decimal, old_gross: Decimal) -> Self {
        Self { reserve, old_gross, cost_rate: Decimal::ZERO, floor: Decimal::ZERO, discount_value: Decimal::ZERO }
    }

    pub fn onto(self, terms: Terms, age: Age, notes: Notes) -> Converted {
        if !terms.at(age).saves {
            let net = notes.work(terms.band_formula(age));
            return Converted { keeping_reserve: net, with_costs: net, to_credit_fund: Decimal::ZERO };
        }
        let Self { reserve, old_gross, cost_rate, floor, discount_value } = self;
        let mut claims_value = terms.claims_value(age);
        if !discount_value.is_zero() {
            claims_value = notes.work(WithDiscount { claims_value, discount_value });
        }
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
            if terms.basis.spec.conventions.floor_beyond_reserve && to_credit_fund < (floor - net) * annuity {
                net = notes.work(UpToFloor { floor, moved: to_credit_fund, annuity });
            }
        }
        Converted { keeping_reserve, with_costs: net, to_credit_fund }
    }
}
