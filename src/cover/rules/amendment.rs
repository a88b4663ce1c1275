//! New add-ons (Vertragsänderung), which entries and tariff changes may name too. They change what is payable, and
//! leave the reserve alone.

use rust_decimal::Decimal;

use super::{attachment, free_cover, restoration};
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{Arrangement, Held};
use crate::cover::observation::{Cause, Step};
use crate::cover::state::{Cover, Person, Plan};

pub fn amend(cover: &mut CoverBooks, arrangement: &Arrangement) -> Result<(), Held> {
    require(cover.person(), cover, &cover.plan, arrangement)?;
    arrange(cover, arrangement);
    restoration::note_need(cover);
    cover.report(Step::Changed(Cause::Other));
    Ok(())
}

/// Whether the cover can have that arrangement in `plan`.
pub fn require(person: &Person, cover: &Cover, plan: &Plan, arrangement: &Arrangement) -> Result<(), Held> {
    let add_ons = arrangement.applied_to(cover.add_ons, cover.today);
    if add_ons.discounts() > Decimal::ONE {
        return Err(Held::DiscountsAboveOne);
    }
    if let Some(last_day) = arrangement.free_until {
        free_cover::require(cover, plan, last_day)?;
    }
    attachment::require(person, cover, plan.tariff, arrangement.part_of.as_ref())
}

pub fn arrange(cover: &mut CoverBooks, arrangement: &Arrangement) {
    cover.apply(Effect::SetAddOns(arrangement.applied_to(cover.add_ons, cover.today)));
    free_cover::follow_last_day(cover);
    attachment::attach(cover, arrangement.part_of.as_ref());
}
