//! After each event, attached covers and their main covers are brought into line with each other.

use super::{attachment, shared_cap, standby};
use crate::cover::books::CoverBooks;
use crate::cover::state::Place;

/// `cover` is any of the person's.
pub fn align(cover: &mut CoverBooks) {
    for main in cover.person().places() {
        if !cover.person()[main].in_force() {
            continue;
        }
        for place in cover.person().attached_to(main) {
            follow(&mut cover.other(place), main);
        }
        shared_cap::renew(&mut cover.other(main));
    }
}

fn follow(cover: &mut CoverBooks, main: Place) {
    attachment::reattach(cover, main);
    standby::follow(cover, main);
}
