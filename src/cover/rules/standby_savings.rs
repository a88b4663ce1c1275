//! A risk standby saves for the extra claims of those who return in worse health (Risikoverschlechterung).

use rust_decimal::Decimal;

use crate::base::formula::formula;
use crate::base::money::{Cents, TWELVE};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::state::Cover;

formula! {
    AnnuityBought: "Annuity bought with the standby's savings", "§ 204(5) VVG, technical basis";
    given extra_claims as "e", savings as "savings", annuity as "a";
    "e" = extra_claims + savings / annuity
}

/// What is left of the monthly price after its loadings. Absent unless the cover is on risk standby.
pub fn monthly(cover: &Cover, price: Cents) -> Option<Decimal> {
    if !cover.is_on_risk_standby() {
        return None;
    }
    let terms = cover.standby_terms()?;
    let costs = cover.plan.terms.scale(terms.unit_cost) / TWELVE;
    Some((price * (Decimal::ONE - terms.safety) - costs).max(Decimal::ZERO))
}

/// Once the standby has ended. A child's savings wait until it builds a reserve.
pub fn buy_annuity(cover: &mut CoverBooks) {
    let savings = cover.accounts.standby_savings;
    if savings.is_empty() || !cover.saves() || cover.carries_reserve() {
        return;
    }
    let bought =
        AnnuityBought { extra_claims: cover.accounts.extra_claims, savings: savings.sum(), annuity: cover.annuity() };
    cover.apply(Effect::BuyAnnuity { extra_claims: cover.notes().work(bought) });
}
