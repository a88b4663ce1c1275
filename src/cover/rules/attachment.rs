//! A cover is attached to a main cover of the person: a relief, a layer, or a supplement. All of it is our choice.

use crate::base::names::CoverId;
use crate::cover::books::{CoverBooks, Effect};
use crate::cover::event::Held;
use crate::cover::observation::{Cause, Step};
use crate::cover::state::{Attachment, Cover, Person, Place};
use crate::tariff::{Role, Tariff};

/// Whether the cover, which is to be in `tariff`, can have the `named` main cover, or else keep what it has.
pub fn require(person: &Person, cover: &Cover, tariff: &Tariff, named: Option<&CoverId>) -> Result<(), Held> {
    let Some(id) = named.or(cover.main_id()) else {
        let needs_main = tariff.role == Some(Role::Relief);
        return if needs_main { Err(Held::ReliefWithoutMain(tariff.code.clone())) } else { Ok(()) };
    };
    let is_fit = |main: &Cover| main.in_force() && main.attachment.is_none() && main.id != cover.id;
    if !person.find(id).is_some_and(|main| is_fit(&person[main])) {
        return Err(Held::NoMainCover(id.clone()));
    }
    if person.covers().any(|other| other.main_id() == Some(&cover.id)) {
        return Err(Held::HasAttachedCovers);
    }
    Ok(())
}

/// [`require`] has found the main cover.
pub fn attach(cover: &mut CoverBooks, named: Option<&CoverId>) {
    if let Some(main) = named.and_then(|id| cover.person().find(id)) {
        attach_to(cover, main);
    }
}

/// For a cover that is attached already. A relief may so come under another heading of F.230.
pub fn reattach(cover: &mut CoverBooks, main: Place) {
    let heading = cover.heading();
    attach_to(cover, main);
    if cover.heading() != heading {
        cover.report(Step::Changed(Cause::TariffChange));
    }
}

fn attach_to(cover: &mut CoverBooks, main: Place) {
    let main = &cover.person()[main];
    let attachment = Attachment { main: main.id.clone(), heading: main.heading(), notes_kind: main.notes_kind() };
    cover.apply(Effect::Attach(Box::new(attachment)));
}

/// What was attached to a cover that has gone into this one goes with it.
pub fn take_over(cover: &mut CoverBooks, merged: Place) {
    let main = cover.person().main_of(cover.place()).unwrap_or(cover.place());
    for place in cover.person().attached_to(merged) {
        reattach(&mut cover.other(place), main);
    }
}
