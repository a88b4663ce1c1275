//! What the reserve pays of a premium: a draw in the emergency tariff, a temporary discount, or a relief.

use rust_decimal::Decimal;

use crate::base::formula::formula;
use crate::base::formula::operations::{cents, down, max, min};
use crate::base::money::Cents;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::{Cause, Notes, Premium, Step};
use crate::cover::state::Cover;
use crate::tariff::Role;

formula! {
    Draw: "Part of the emergency premium that the reserve pays", "§ 153(2) VAG";
    given share as "reserve share", capped: Cents as "payable", reserve as "V";
    "draw": Cents = down(min(share * capped, max(0, reserve)))
}

formula! {
    AfterDraw: "Reserve after the draw", "§ 153(2) VAG";
    given reserve as "V", draw as "draw";
    "V" = reserve - draw
}

formula! {
    /// Beitragsentlastung.
    Relief: "Premium relief", "technical basis";
    given claim as "K";
    "offset": Cents = cents(claim / 12)
}

formula! {
    LessOffset: "Amount payable less what the reserve pays", "our choice";
    given capped: Cents as "payable", offset: Cents as "offset";
    "payable": Cents = capped - offset
}

/// What is payable of `capped`. With a relief it may be negative.
pub fn deducted(capped: Cents, cover: &Cover, notes: Notes) -> Cents {
    let mut offset = cover.monthly_discount();
    if let Some(draw) = draw_formula(cover, capped) {
        offset += notes.work(draw);
    }
    if cover.tariff().role == Some(Role::Relief) && !cover.rests() {
        offset += notes.work_unless(Cents::ZERO, Relief { claim: cover.insured().terms.true_claim(cover.age()) });
    }
    notes.work_unless(capped, LessOffset { capped, offset })
}

/// Absent outside the emergency tariff.
fn draw_formula(cover: &Cover, capped: Cents) -> Option<Draw> {
    Some(Draw { share: cover.emergency_plan()?.tariff.reserve_share, capped, reserve: cover.reserve() })
}

/// A draw leaves the reserve at once. A discount or a relief does so with the year of age.
pub fn draw(cover: &mut CoverBooks, due: &Premium) {
    let Some(formula) = draw_formula(cover, due.payable + due.offset) else { return };
    let draw: Decimal = cover.notes().work_unless(Cents::ZERO, formula).euros();
    if draw.is_zero() {
        return;
    }
    cover.notes().show(AfterDraw { reserve: cover.reserve(), draw });
    cover.apply(Effect::Draw(due.offset));
    cover.report(Step::Changed(Cause::Draw));
}
