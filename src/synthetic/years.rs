//! A year in a made-up person's life: adjustments first, and then an exit or the changes.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::person::Person;
use super::running::{Pending, Sequel};
use crate::base::calendar::{Date, Year, new_year, year_end};
use crate::cover::{EventType, Field};

impl<'a> Person<'a> {
    pub fn live(&mut self, year: Year) {
        for cover in 0..self.covers.len() {
            self.adjust(cover, year);
        }
        let day = self.day_in(year);
        if let Some(reason) = self.exit_reason(year) {
            self.leave(reason, day);
        } else if self.covers.iter().all(|cover| cover.pending.is_none()) && self.chance(0.015) {
            self.add_or_drop_cover(day);
        } else {
            self.stay(day);
        }
    }

    /// Moves nearly every cover to a new basis, and limits the increase for some older persons.
    fn adjust(&mut self, cover: usize, year: Year) {
        let Some(basis) = self.covers[cover].tariff.basis_on(year_end(year), Some(self.sex)) else { return };
        let valid_from = basis.spec.valid_from;
        if valid_from > self.covers[cover].priced_on && self.chance(0.995) {
            self.covers[cover].priced_on = valid_from;
            self.begin_event(cover, EventType::PremiumAdjustment, valid_from.max(new_year(year)));
            if self.age(year) > 55 {
                self.set_limits();
            }
        }
    }

    fn set_limits(&mut self) {
        if self.chance(0.3) {
            let euros = 10 * self.rng.i32(5..=12);
            self.set(Field::MaxIncrease, Decimal::from(euros));
        }
        if self.chance(0.1) {
            let rate = self.percent(15..=25);
            self.set(Field::MaxIncreaseRate, rate);
        }
    }

    /// A merger takes a later cover off the list before its turn.
    fn stay(&mut self, day: Date) {
        let mut cover = 0;
        while cover < self.covers.len() {
            let pending = &mut self.covers[cover].pending;
            if pending.is_none() {
                self.change_something(cover, day);
            } else if let Some(due) = pending.take_if(|pending| pending.day.year() <= day.year()) {
                self.follow_up(cover, due);
            }
            cover += 1;
        }
    }

    fn follow_up(&mut self, cover: usize, Pending { day, sequel }: Pending<'a>) {
        match sequel {
            Sequel::StandbyEnd => self.begin_event(cover, EventType::StandbyEnd, day),
            Sequel::Restoration(former) => self.restore(cover, former, day),
            Sequel::EndOfNeed(former) => self.end_need(cover, former, day),
            Sequel::Merger => self.merge_full_covers(cover, day),
        }
    }
}
