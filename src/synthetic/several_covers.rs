//! A made-up person adds a cover, gives up one of several, or has two merged.

use std::ops::Range;

use chrono::Datelike;
use rust_decimal::Decimal;

use super::entry::Arrival;
use super::person::Person;
use super::running::{BESIDE_BEIHILFE, MAIN, Running, Sequel, is_extra, is_ordinary_full};
use crate::base::calendar::{Age, Date, day_before};
use crate::cover::{ExitReason, Field, Value};
use crate::tariff::Line;

const BUYING_AGES: Range<Age> = 25..55;

impl Person<'_> {
    pub fn add_or_drop_cover(&mut self, day: Date) {
        if self.covers.len() > 1 && self.covers.iter().any(|running| is_extra(running.tariff)) {
            self.drop_extra(day);
        } else if BUYING_AGES.contains(&self.age(day.year())) {
            self.add_cover(day);
        }
    }

    fn add_cover(&mut self, day: Date) {
        if self.has_half_cover(MAIN) {
            self.insure_other_half(day);
        } else if !self.covers[MAIN].is_full() {
            self.add_full_cover(day);
        } else if self.chance(0.3) {
            self.add_extra(day);
        }
    }

    fn drop_extra(&mut self, day: Date) {
        let Some(cover) = self.covers.iter().rposition(|running| is_extra(running.tariff)) else { return };
        self.exit(cover, ExitReason::Lapse, day_before(day));
        self.covers.remove(cover);
    }

    fn add_extra(&mut self, day: Date) {
        let Some(offer) = self.pick(day, is_extra) else { return };
        let cover = self.open_cover(offer, day, Arrival::NewBusiness);
        self.choose_units(cover);
    }

    /// It comes with compulsory care, becomes the main cover, and half the time replaces the other.
    fn add_full_cover(&mut self, day: Date) {
        let Some(offer) = self.pick(day, is_ordinary_full) else { return };
        if self.rng.bool() {
            self.drop_extra(day);
        }
        let cover = self.open_cover(offer, day, Arrival::NewBusiness);
        self.choose_units(cover);
        self.covers.swap(MAIN, cover);
        if self.care_cover().is_none()
            && let Some(offer) = self.choose_care(day)
        {
            let care = self.open_cover(offer, day, Arrival::NewBusiness);
            self.choose_units(care);
        }
    }

    /// The claim to Beihilfe has ended. The new half is a cover of its own for some years.
    fn insure_other_half(&mut self, day: Date) {
        let own = self.covers[MAIN].tariff;
        let Some(offer) = self.offer(own, day).filter(|_| is_ordinary_full(own)) else { return };
        let cover = self.open_cover(offer, day, Arrival::NewBusiness);
        self.set_units(cover, BESIDE_BEIHILFE);
        self.plan(MAIN, Sequel::Merger, day.year() + 1..=day.year() + 3);
    }

    pub fn merge_full_covers(&mut self, cover: usize, day: Date) {
        let own = self.covers[cover].tariff;
        let Some(source) = self.source(cover, |running| running.tariff.index == own.index) else { return };
        self.change_units(cover, Decimal::ONE, day);
        self.merge(source, day);
    }

    /// The main cover's change of tariff takes in a supplement, if the person has one and the lines allow it.
    pub fn merge_supplement(&mut self, cover: usize, day: Date) {
        let takes_supplements = matches!(self.covers[cover].tariff.line, Line::Full | Line::Supplementary);
        let Some(source) = self.source(cover, |running| running.tariff.line == Line::Supplementary) else { return };
        let is_sex_specific = self.basis(cover, day).is_some_and(|basis| basis.spec.sex.is_some());
        if cover == MAIN && takes_supplements && !is_sex_specific {
            self.merge(source, day);
        }
    }

    /// A later cover that awaits nothing, and so has had no change in this year.
    fn source(&self, cover: usize, wanted: impl Fn(&Running) -> bool) -> Option<usize> {
        (cover + 1..self.covers.len())
            .find(|&other| self.covers[other].pending.is_none() && wanted(&self.covers[other]))
    }

    /// The latest event takes the source in.
    fn merge(&mut self, source: usize, day: Date) {
        let merged = self.covers.remove(source);
        self.set(Field::FromCovers, Value::Names(vec![merged.id.into()]));
        if self.covers[MAIN].is_full() {
            self.consider_transfer(day.year(), 0.2);
        }
    }
}
