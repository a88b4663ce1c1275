//! A year in a made-up person's life: adjustments first, and then an exit or the changes.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::entry::YEARLY_PAYMENT_DISCOUNT;
use super::person::Person;
use super::running::{Pending, Running, Sequel};
use crate::base::calendar::{Date, Year, new_year, year_end};
use crate::cover::{EventType, Field};
use crate::tariff::{Line, Tariff};

impl<'a> Person<'a> {
    pub fn live(&mut self, year: Year) {
        self.outgrow_tariffs(year);
        if let Some(day) = self.returns_on {
            self.reinstate(day);
            return;
        }
        for cover in 0..self.covers.len() {
            self.adjust(cover, year);
            self.adjust_attached(cover, year);
        }
        let day = self.day_in(year);
        if let Some(reason) = self.exit_reason(year) {
            self.leave(reason, day);
        } else if !self.change_contract(day) {
            self.stay(day);
        }
    }

    /// Without any event, a cover expires after its last age, or goes from a training tariff into the successor.
    fn outgrow_tariffs(&mut self, year: Year) {
        let day = new_year(year);
        let age = self.age(year);
        let sex = Some(self.sex);
        let is_outgrown = |tariff: &Tariff| tariff.basis_on(day, sex).is_some_and(|basis| age > basis.last_age());
        let has_expired = |tariff: &Tariff| tariff.expires && is_outgrown(tariff);
        self.covers.retain(|running| !has_expired(running.tariff));
        for running in &mut self.covers {
            running.attached.retain(|attached| !has_expired(attached.tariff));
            let successor = running.tariff.successor.as_ref().and_then(|code| self.rules.tariff(code));
            if let Some(successor) = successor.filter(|_| is_outgrown(running.tariff)) {
                running.tariff = successor;
                running.priced_on = day;
                running.options_since = self.returns_on.is_none().then_some(day);
            }
        }
    }

    /// Moves nearly every cover to a new basis, and limits the increase for some older persons.
    fn adjust(&mut self, cover: usize, year: Year) {
        let Running { tariff, priced_on, .. } = self.covers[cover];
        let Some(day) = self.adjustment_day(tariff, priced_on, year) else { return };
        self.covers[cover].priced_on = day;
        self.begin_event(cover, EventType::PremiumAdjustment, day);
        if self.age(year) > 55 && tariff.line != Line::CareCompulsory {
            self.set_limits(year);
        }
    }

    fn adjust_attached(&mut self, cover: usize, year: Year) {
        let mut all = std::mem::take(&mut self.covers[cover].attached);
        for attached in &mut all {
            if let Some(day) = self.adjustment_day(attached.tariff, attached.priced_on, year) {
                attached.priced_on = day;
                self.begin_event_of(&attached.id, EventType::PremiumAdjustment, day);
            }
        }
        self.covers[cover].attached = all;
    }

    /// Absent if the tariff has no newer basis, or the cover misses it.
    fn adjustment_day(&mut self, tariff: &Tariff, priced_on: Date, year: Year) -> Option<Date> {
        let valid_from = tariff.basis_on(year_end(year), Some(self.sex))?.spec.valid_from;
        (valid_from > priced_on && self.chance(0.995)).then(|| valid_from.max(new_year(year)))
    }

    /// A fifth of the limits in euros hold for some years only, as a discount.
    fn set_limits(&mut self, year: Year) {
        if self.chance(0.3) {
            let euros = 10 * self.rng.i32(5..=12);
            self.set(Field::MaxIncrease, Decimal::from(euros));
            if self.chance(0.2) {
                let last_year = year + self.rng.i32(1..=4);
                self.set(Field::DiscountUntil, Decimal::from(last_year));
            }
        }
        if self.chance(0.1) {
            let rate = self.percent(15..=25);
            self.set(Field::MaxIncreaseRate, rate);
        }
    }

    /// What concerns several covers at once. Returns whether the year is taken by it.
    fn change_contract(&mut self, day: Date) -> bool {
        if self.covers.is_empty() || self.covers.iter().any(|cover| cover.pending.is_some()) {
            return false;
        }
        match self.rng.u32(..1000) {
            0..15 => self.add_or_drop_cover(day),
            15..20 => return self.default_on_premiums(day),
            20..23 => self.change_mode_of_payment(day),
            _ => return false,
        }
        true
    }

    fn change_mode_of_payment(&mut self, day: Date) {
        self.pays_yearly = !self.pays_yearly;
        let discount = if self.pays_yearly { YEARLY_PAYMENT_DISCOUNT } else { Decimal::ZERO };
        for cover in self.cover_ids() {
            self.begin_event_of(&cover, EventType::Amendment, day);
            self.set(Field::PaymentDiscount, discount);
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
            Sequel::StandbyEnd | Sequel::Resumption => self.begin_event(cover, EventType::StandbyEnd, day),
            Sequel::Restoration(former) => self.restore(cover, former, day),
            Sequel::EndOfNeed(former) => self.end_need(cover, former, day),
            Sequel::Merger => self.merge_full_covers(cover, day),
        }
    }
}
