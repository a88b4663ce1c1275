//! Main covers, and those that are attached to them.

use std::cmp::Reverse;

use super::{Cover, End, Heading, Person, Place};
use crate::base::calendar::Date;
use crate::base::names::CoverId;
use crate::tariff::{NotesKind, Role};

impl Cover<'_> {
    pub fn main_id(&self) -> Option<&CoverId> {
        self.attachment.as_ref().map(|attachment| &attachment.main)
    }

    /// An increase of `main` in the same tariff, which shares its adjustments, standby and tariff changes.
    pub fn is_layer_of(&self, main: &Cover) -> bool {
        let is_plain = !self.is_on_partial_standby() && !main.is_on_partial_standby();
        self.main_id() == Some(&main.id) && self.tariff().index == main.tariff().index && is_plain
    }

    pub fn is_within_cap(&self) -> bool {
        self.attachment.is_some() && self.tariff().within_cap
    }

    /// A relief counts with its main cover (BerVersV Anlage 2, no. 30, note 7).
    pub fn heading(&self) -> Heading {
        let tariff = self.tariff();
        match &self.attachment {
            Some(attachment) if tariff.role == Some(Role::Relief) => attachment.heading,
            _ => Heading { column: tariff.form_column, group: self.contract.group, beihilfe: self.contract.beihilfe },
        }
    }

    /// A relief is no insurance of its own (selbstständige Teilversicherung), unless its tariff names a kind.
    pub fn notes_kind(&self) -> NotesKind {
        let tariff = self.tariff();
        tariff.notes_kind.unwrap_or_else(|| match &self.attachment {
            Some(attachment) if tariff.role == Some(Role::Relief) => attachment.notes_kind,
            _ => NotesKind::of(tariff.form_column),
        })
    }
}

impl Person<'_> {
    /// Ended ones count, since they may be reinstated.
    pub fn has_attached_covers(&self) -> bool {
        self.all_covers().iter().any(|cover| cover.attachment.is_some())
    }

    pub fn main_of(&self, place: Place) -> Option<Place> {
        self.find(self[place].main_id()?)
    }

    /// Absent unless that is the cover's last day. It ends with its main cover, for that reason unless it has its own.
    pub fn end_on(&self, place: Place, day: Date) -> Option<End> {
        let own = |place: Place| self[place].end().filter(|end| end.last_day == day);
        own(place).or_else(|| own(self.main_of(place)?))
    }

    /// Those in force.
    pub fn attached_to(&self, main: Place) -> Vec<Place> {
        let is_attached = |place: &Place| self[*place].main_id() == Some(&self[main].id) && self[*place].in_force();
        self.places().filter(is_attached).collect()
    }

    /// The newest first.
    pub fn layers_of(&self, main: Place) -> Vec<Place> {
        let mut layers = self.attached_to(main);
        layers.retain(|&place| self[place].is_layer_of(&self[main]));
        layers.sort_by_key(|&place| Reverse((self[place].origin.date, &self[place].id)));
        layers
    }
}
