//! A single premium from the RfB (Einmalbeitrag), and other lump sums that lower the premium.

use rust_decimal::Decimal;

use super::rounding;
use crate::base::formula::formula;
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::event::Held;
use crate::cover::observation::{Cause, Item, Step};

formula! {
    Rest: "Rest of the lump sum, which goes to the credit fund", "our choice";
    given amount as "lump sum", usable as "X";
    "rest" = amount - usable
}

pub fn take(cover: &mut CoverBooks, amount: Decimal) -> Result<(), Held> {
    if !cover.saves() {
        return Err(Held::NoReserve);
    }
    cover.apply(payment(cover, amount, Item::LimitFunds));
    rounding::settle(cover, Item::Rounding);
    cover.report(Step::Changed(Cause::Other));
    Ok(())
}

/// A lump sum lowers the net premium at most to zero. The rest waits in the credit fund.
pub fn payment(cover: &CoverBooks, amount: Decimal, item: Item) -> Effect<'static> {
    let future_premiums = cover.plan.net.max(Decimal::ZERO) * cover.annuity();
    let usable = amount.min(future_premiums);
    let rest = cover.notes().work_unless(Decimal::ZERO, Rest { amount, usable });
    Effect::Pay(Payment { tariff_reserve: usable, credit_fund: rest, ..Payment::booked_as(item) })
}
