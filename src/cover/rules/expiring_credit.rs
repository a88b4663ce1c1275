//! The direct credit of a tariff that ends before the funds are ever spent (§ 20(2) KVAV).
//!
//! The statute shares it among the person's other tariffs. That one [`heir`] gets it all is our choice.

use rust_decimal::Decimal;

use super::{fund_use, heir};
use crate::base::calendar::Age;
use crate::base::formula::formula;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::state::Cover;

/// The highest last age of such a tariff.
const LAST_AGE: Age = 65;

formula! {
    WithOthers: "Direct credit with that of the person's expiring tariffs", "§ 20(2) KVAV";
    given own as "credit_C", others as "credit_C expiring";
    "credit_C" = own + others
}

pub fn applies(cover: &Cover) -> bool {
    cover.plan.spec().expires && cover.plan.terms.basis.last_age() <= LAST_AGE
}

/// On 31 December: what the cover's credit fund takes, given the `credit` on its own reserves.
pub fn for_own_fund(cover: &mut CoverBooks, credit: Decimal) -> Decimal {
    if !cover.credit_from_others.is_zero() {
        return cover.notes().work(WithOthers { own: credit, others: cover.credit_from_others });
    }
    if credit.is_zero() || !applies(cover) {
        return credit;
    }
    // An opening balance of this day states the heir's funds as they are.
    let Some(heir) = heir::of(cover.person()).filter(|&heir| !cover.person()[heir].is_just_migrated()) else {
        return credit;
    };
    let heir_id = &cover.person()[heir].id;
    cover.notes().remark(format_args!("The tariff expires, so its credit goes to cover {heir_id}"), "§ 20(2) KVAV");
    cover.other(heir).apply(Effect::AwaitCredit(credit));
    Decimal::ZERO
}

/// On 1 January: without an heir, the credit fund lowers the cover's own premium.
pub fn spend_without_heir(cover: &mut CoverBooks) {
    if applies(cover) && heir::of(cover.person()).is_none() {
        fund_use::spend_credit_fund(cover);
    }
}
