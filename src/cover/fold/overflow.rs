//! A cover whose amounts would soon overflow is given up, and says so by holding its first event.
//! Only a degenerate table gets a cover there.

use crate::base::calendar::day_before;
use crate::base::limits;
use crate::base::money::Cents;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::{EventType, ExitReason, Held};
use crate::cover::observation::Context;
use crate::cover::rules::exit;
use crate::cover::state::{Cover, End, HeldEvent, Person, Place};

/// After an event. Without one, a net premium only follows the tables, which are bounded.
pub fn has_huge_premium(cover: &Cover) -> bool {
    cover.plan.net.abs() > limits::BALANCE || cover.insured().net.abs() > limits::BALANCE
}

/// At the start of a year.
pub fn has_huge_balance(cover: &Cover) -> bool {
    let limit = Cents::of(limits::BALANCE);
    cover.begin.to_array().iter().any(|amount| !(-limit..=limit).contains(amount))
}

/// At the start of the cover's today. Those that are attached to it go first.
pub fn abandon<'a>(person: &mut Person<'a>, place: Place, cx: &mut Context<'a, '_>) {
    for attached in person.attached_to(place) {
        abandon(person, attached, cx);
    }
    let cover = &person[place];
    let last_day = day_before(cover.today);
    person.held.push(HeldEvent {
        id: cover.start.event.clone(),
        cover: cover.id.clone(),
        event_type: if cover.start.migrated { EventType::OpeningBalance } else { EventType::Entry },
        effective: cover.start.day,
        reason: Held::BeyondLimit(last_day),
    });
    let mut cover = CoverBooks::open(person, place, cx);
    cover.apply(Effect::SetExit(End { last_day, reason: ExitReason::Other }));
    exit::release(&mut cover, ExitReason::Other);
}
