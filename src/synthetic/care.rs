//! A made-up person's compulsory care: who is free, and whose cap is lower or applies at once.

use chrono::Datelike;
use rust_decimal::{Decimal, dec};

use super::person::Person;
use super::running::Offer;
use crate::base::calendar::{Age, Date, Year, anniversary, day_before};
use crate::cover::Field;
use crate::tariff::{Line, Role};

/// Compulsory care began with it.
pub const FIRST_YEAR_OF_CARE: Year = 1995;
/// The birthdays that end a child's free cover: at work, out of work, and in education. Each entry is equally likely.
const FREE_AGES: [Age; 4] = [18, 23, 25, 25];
/// Two spouses pay at most 150 % together.
const SPOUSES_SHARE: Decimal = dec!(0.75);

impl<'a> Person<'a> {
    /// Nearly everybody with full cover has it here too. With Beihilfe it is a partial tariff, if there is one.
    pub fn choose_care(&mut self, day: Date) -> Option<Offer<'a>> {
        if !self.chance(0.9) {
            return None;
        }
        if self.has_beihilfe
            && let Some(partial) =
                self.pick(day, |tariff| tariff.line == Line::CareCompulsory && tariff.insured_share < Decimal::ONE)
        {
            return Some(partial);
        }
        self.pick(day, |tariff| tariff.line == Line::CareCompulsory && tariff.insured_share == Decimal::ONE)
    }

    /// Completes an entry. A child is free, and someone in the basic tariff has the cap at once.
    pub fn enter_care(&mut self, day: Date) {
        let free_age = FREE_AGES[self.rng.usize(..FREE_AGES.len())];
        if self.age(day.year()) < FREE_AGES[0] {
            self.set(Field::FreeUntil, day_before(anniversary(self.birth, self.birth.year() + free_age)));
        }
        if self.covers.iter().any(|running| running.tariff.role == Some(Role::Basic)) {
            self.set(Field::CapFrom, day);
        }
    }

    /// Completes an opening balance. Only those who were insured when the law began have the spouses' cap.
    pub fn state_care(&mut self, entry_date: Date) {
        if entry_date.year() > FIRST_YEAR_OF_CARE {
            return;
        }
        self.set(Field::CapFrom, entry_date);
        if self.chance(0.15) {
            self.set(Field::CapShare, SPOUSES_SHARE);
        }
    }

    pub fn care_cover(&self) -> Option<usize> {
        self.covers.iter().position(|running| running.tariff.line == Line::CareCompulsory)
    }
}
