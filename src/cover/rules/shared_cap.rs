//! An attached cover whose tariff is `within_cap` uses up a part of its main cover's cap. That puts a daily sickness
//! allowance under the cap of the standard tariff.

use crate::cover::books::{CoverBooks, Effect};
use crate::cover::observation::{Cause, Step};
use crate::cover::state::{Person, Place};

/// The main cover, if the cover at `place` shares a cap, on either side.
pub fn holder(person: &Person, place: Place) -> Option<Place> {
    let cover = &person[place];
    if cover.is_within_cap() {
        return person.main_of(place).filter(|&main| person[main].in_force());
    }
    cover.cap_taken.map(|_| place)
}

pub fn sharers(person: &Person, main: Place) -> Vec<Place> {
    let mut attached = person.attached_to(main);
    attached.retain(|&place| person[place].is_within_cap());
    attached
}

/// Whenever what they pay may have changed.
pub fn renew(main: &mut CoverBooks) {
    let person = main.person();
    let payables = sharers(person, main.place()).into_iter().map(|place| person[place].premium(main.rules()).payable);
    let taken = payables.reduce(|sum, payable| sum + payable);
    if taken != main.cap_taken {
        main.apply(Effect::SetCapTaken(taken));
        main.report(Step::Changed(Cause::NewPrice));
    }
}
