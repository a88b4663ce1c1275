//! The exact price of a standby (Anwartschaft) from age `x` to `x + k`.

use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::base::money::{TWELVE, ratio};
use crate::cover::StandbyKind;
use crate::tariff::{StandbyTerms, TermValues, Terms};

/// A yearly price, before and after the standby's own loadings.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    pub net: Decimal,
    pub gross: Decimal,
}

/// A basis that says nothing of standbys has no loadings for them.
pub fn standby_loadings(terms: Terms<'_>) -> StandbyTerms {
    terms.basis.spec.standby.clone().unwrap_or_default()
}

/// For a cover of that age with the net premium `net`. With `v = D(x+k)/D(x)` and the annuity `a(x,k)` of `k` years:
///
/// - a risk standby saves for the extra claims after it: `12 · extra_monthly · a(x+k) · v / a(x,k)`
/// - any other pays the net premium less the claims that it is spared: `Z − (A(x) − A(x+k) · v) / a(x,k)`
///
/// Absent if the basis does not reach that far or has no `extra_monthly` for a risk standby.
pub fn exact_price(kind: StandbyKind, terms: Terms<'_>, age: Age, net: Decimal, years: Age) -> Option<Price> {
    let end_age = age + years;
    if !terms.at(age).saves || end_age > terms.basis.last_age() {
        return None;
    }
    let loadings = standby_loadings(terms);
    let TermValues { discount, annuity } = terms.basis.term_values(age, end_age);
    let net_price = if kind == StandbyKind::Risk {
        let extra_claims = TWELVE * terms.scale(loadings.extra_monthly?);
        let extra_claims_value = extra_claims * terms.at(end_age).annuity * discount;
        ratio(extra_claims_value, annuity)?
    } else {
        let spared_claims_value = terms.claims_value(age) - terms.claims_value(end_age) * discount;
        net - ratio(spared_claims_value, annuity)?
    };
    let gross_price = (net_price + terms.scale(loadings.unit_cost)) / (Decimal::ONE - loadings.safety);
    Some(Price { net: net_price, gross: gross_price })
}
