//! The changes that circumstances force on a made-up person, and their undoing.

use chrono::{Datelike, Months};
use rust_decimal::{Decimal, dec};

use super::entry::is_sold_in_units;
use super::person::Person;
use super::running::{BESIDE_BEIHILFE, Former, Sequel, is_ordinary_full};
use crate::base::calendar::{Date, Year};
use crate::base::money::HALF;
use crate::cover::{EventType, Field};
use crate::tariff::Role;

/// The first whole year in which a change into the basic tariff gives a right to return.
pub const FIRST_YEAR_OF_RETURNS: Year = 2021;
/// Beihilfe pays 70 % for a parent of two, and in retirement.
const BESIDE_HIGHER_BEIHILFE: Decimal = dec!(0.3);

impl<'a> Person<'a> {
    pub fn get_more_beihilfe(&mut self, cover: usize, day: Date) {
        if self.has_half_cover(cover) && self.age(day.year()) > 30 {
            self.change_units(cover, BESIDE_HIGHER_BEIHILFE, day);
        }
    }

    /// Beihilfe pays the other half.
    pub fn has_half_cover(&self, cover: usize) -> bool {
        let full_covers = self.covers.iter().filter(|running| running.is_full());
        let running = &self.covers[cover];
        running.is_full() && running.units == BESIDE_BEIHILFE && !running.keeps_share && full_covers.count() == 1
    }

    /// A new claim to Beihilfe halves a full cover, and a lower income a daily allowance. Often it is for some years only.
    pub fn reduce_compulsorily(&mut self, cover: usize, day: Date) {
        let former = self.covers[cover].as_former();
        let is_whole_cover =
            is_ordinary_full(former.tariff) && former.units == Decimal::ONE && !self.covers[cover].keeps_share;
        let units = if is_whole_cover {
            BESIDE_BEIHILFE
        } else if is_sold_in_units(former.tariff) && former.units > Decimal::ONE {
            (former.units * HALF).floor()
        } else {
            return;
        };
        self.change_units(cover, units, day);
        self.set(Field::Compulsory, true);
        if self.chance(0.6) {
            self.plan(cover, Sequel::Restoration(former), day.year() + 1..=day.year() + 4);
        }
    }

    pub fn change_units(&mut self, cover: usize, units: Decimal, day: Date) {
        self.move_to(cover, EventType::TariffChange, self.covers[cover].tariff, day);
        self.set_units(cover, units);
    }

    pub fn restore(&mut self, cover: usize, former: Former<'a>, day: Date) {
        self.move_to(cover, EventType::TariffChange, former.tariff, day);
        self.set_units(cover, former.units);
    }

    /// Into the basic tariff. Where the statute lets them, most come back in the next year.
    pub fn fall_into_need(&mut self, cover: usize, day: Date) {
        let former = self.covers[cover].as_former();
        if !is_ordinary_full(former.tariff) {
            return;
        }
        if self.change_to(cover, day, |tariff| tariff.role == Some(Role::Basic)).is_none() {
            return;
        }
        self.amend_need(cover, true, day);
        if day.year() >= FIRST_YEAR_OF_RETURNS && self.chance(0.8) {
            self.plan(cover, Sequel::EndOfNeed(former), day.year() + 1..=day.year() + 1);
        }
    }

    pub fn end_need(&mut self, cover: usize, former: Former<'a>, day: Date) {
        self.amend_need(cover, false, day - Months::new(1));
        self.restore(cover, former, day);
    }

    /// Need halves the cap of compulsory care too, which then applies at once.
    fn amend_need(&mut self, cover: usize, in_need: bool, day: Date) {
        self.is_in_need = in_need;
        self.begin_event(cover, EventType::Amendment, day);
        self.set(Field::InNeed, in_need);
        let Some(care) = self.care_cover() else { return };
        self.begin_event(care, EventType::Amendment, day);
        self.set(Field::InNeed, in_need);
        if in_need {
            self.set(Field::CapFrom, day);
        }
    }
}
