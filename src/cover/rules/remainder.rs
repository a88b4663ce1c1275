//! What a transfer value leaves of a full cover's reserve may go into a supplementary tariff of the old insurer
//! (Zusatztarif, § 204(1) sentence 2 VVG).

use rust_decimal::Decimal;

use super::single_premium;
use crate::base::calendar::{Date, day_after};
use crate::base::formula::formula;
use crate::base::formula::operations::max;
use crate::base::names::CoverId;
use crate::cover::books::{CoverBooks, Effect, Payment};
use crate::cover::event::Held;
use crate::cover::observation::Item;
use crate::cover::state::{Cover, Person, Remainder};
use crate::tariff::{Calculation, Line, Tariff};

formula! {
    LeftOfReserve: "Reserve that the transfer value has left", "§ 204(1) sentence 2 VVG";
    given released as "V released", passed as "passed on";
    "X" = max(0, released - passed)
}

formula! {
    LeftOfFunds: "Funds that the transfer value has left", "§ 204(1) sentence 2 VVG";
    given released as "S + C released", passed as "passed on";
    "C" = max(0, released - passed)
}

/// Whether an entry into `tariff` on `day` may take the remainders of all these covers.
pub fn require(person: &Person, named: &[CoverId], tariff: &Tariff, day: Date) -> Result<(), Held> {
    let can_take_it = tariff.line == Line::Supplementary && tariff.calculation == Calculation::Life;
    for id in named {
        let is_there = person.find(id).is_some_and(|place| has_remainder_on(&person[place], day));
        if !(is_there && can_take_it) {
            return Err(Held::NoRemainder(id.clone()));
        }
    }
    Ok(())
}

fn has_remainder_on(cover: &Cover, day: Date) -> bool {
    let left_yesterday = cover.exit.is_some_and(|end| day_after(end.last_day) == day);
    left_yesterday && cover.remainder.as_ref().is_some_and(|remainder| remainder.taken_by.is_none())
}

/// From now on they are this cover's. [`require`] has found them.
pub fn claim(cover: &mut CoverBooks, named: &[CoverId]) {
    for id in named {
        let Some(place) = cover.person().find(id) else { continue };
        let Some(mut remainder) = cover.person()[place].remainder.clone() else { continue };
        remainder.taken_by = Some(cover.id.clone());
        cover.other(place).apply(Effect::SetRemainder(remainder));
    }
}

/// Those that the cover has claimed, all together.
pub fn pay_in(cover: &mut CoverBooks) {
    let remainders = cover.person().all_covers().iter().filter_map(|other| other.remainder.as_deref());
    let claimed: Vec<_> = remainders.filter(|remainder| remainder.taken_by.as_ref() == Some(&cover.id)).collect();
    if claimed.is_empty() {
        return;
    }
    let sum = |part: fn(&Remainder) -> Decimal| claimed.iter().map(|remainder| part(remainder)).sum();
    let reserve = cover.notes().work(LeftOfReserve {
        released: sum(|remainder| remainder.released_reserve),
        passed: sum(|remainder| remainder.passed_reserve),
    });
    let funds = cover.notes().work(LeftOfFunds {
        released: sum(|remainder| remainder.released_funds),
        passed: sum(|remainder| remainder.passed_funds),
    });
    cover.apply(single_premium::payment(cover, reserve, Item::NewBusiness));
    cover.apply(Effect::Pay(Payment { credit_fund: funds, ..Payment::booked_as(Item::NewBusiness) }));
    cover.apply(Effect::StartCreditFundAccrual);
}
