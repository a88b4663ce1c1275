//! New add-ons (Vertragsänderung). They change what is payable, and leave the reserve alone.

use rust_decimal::Decimal;

use super::restoration;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{AddOns, Amendment, Held};
use crate::cover::observation::{Cause, Step};

pub fn amend(cover: &mut CoverBooks, amendment: &Amendment) -> Result<(), Held> {
    let before = cover.add_ons;
    let amended = AddOns {
        risk_loading: amendment.risk_loading.unwrap_or(before.risk_loading),
        group_discount: amendment.group_discount.unwrap_or(before.group_discount),
        exclusion_discount: amendment.exclusion_discount.unwrap_or(before.exclusion_discount),
        in_need: amendment.in_need.unwrap_or(before.in_need),
    };
    if amended.discounts() > Decimal::ONE {
        return Err(Held::DiscountsAboveOne);
    }
    cover.apply(Effect::SetAddOns(amended));
    restoration::note_need(cover);
    cover.report(Step::Changed(Cause::Other));
    Ok(())
}
