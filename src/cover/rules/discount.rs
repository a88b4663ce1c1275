//! A temporary discount (befristeter Nachlass) meets other changes. [`limit`](super::limit) grants one.

use rust_decimal::Decimal;

use super::conversion::Conversion;
use crate::base::formula::{Formula, formula};
use crate::base::money::Cents;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::state::{Cover, Plan};

formula! {
    Ended: "Net premium once the discount's value lowers it for life", "technical basis";
    given net as "Z", value as "T(u)", annuity as "a";
    "Z" = net - value / annuity
}

formula! {
    Discounted: "Gross premium less the running discount", "our choice";
    given gross as "b", monthly: Cents as "d";
    "b₀" = gross - 12 * monthly
}

impl Cover<'_> {
    /// The net premium that [`end`] would leave, as at the start of a standby.
    pub fn net_without_discount(&self) -> Decimal {
        let value = self.discount_value(self.age());
        if value.is_zero() {
            return self.plan.net;
        }
        Ended { net: self.plan.net, value, annuity: self.annuity() }.value()
    }
}

/// The reserve stays as it is.
pub fn end(cover: &mut CoverBooks) {
    let Some(formula) = cover.discount_formula(cover.plan.terms, cover.age()) else { return };
    let value = cover.notes().work(formula);
    let net = cover.notes().work(Ended { net: cover.plan.net, value, annuity: cover.annuity() });
    cover.apply(Effect::EndDiscount { net });
}

/// Ends it for a new one, and returns what the person has paid so far as `b₀`. Absent if none is running.
pub fn replace(cover: &mut CoverBooks) -> Option<Decimal> {
    let monthly = cover.discount?.monthly;
    let old_gross = cover.notes().work(Discounted { gross: cover.plan.gross(cover.age()), monthly });
    end(cover);
    Some(old_gross)
}

/// An adjustment keeps `d`, which has another value on the new basis.
pub fn keep(cover: &CoverBooks, target: &Plan, conversion: &mut Conversion) {
    let Some(on_new_basis) = cover.discount_formula(target.terms, cover.age()) else { return };
    conversion.reserve = cover.reserve();
    conversion.discount_value = cover.notes().work(on_new_basis);
}
