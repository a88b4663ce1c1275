//! The changes of tariff that a made-up person asks for.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::person::Person;
use super::running::{is_lifelong_supplement, is_ordinary, is_ordinary_full, is_standard};
use crate::base::calendar::{Age, Date, Year, day_before};
use crate::base::money::Cents;
use crate::cover::{EventType, ExitReason, Field};
use crate::tariff::{Line, Tariff};

/// What the standard tariff asks of all but family members.
const STANDARD_TARIFF_YEARS: Year = 10;
/// Above this tariff age, it asks nothing else.
const STANDARD_TARIFF_AGE: Age = 65;
/// Above this one, a low income will do.
const LOW_INCOME_AGE: Age = 55;
/// From this one, hardly anybody gets back into statutory insurance.
const STATUTORY_INSURANCE_AGE: Age = 55;

impl<'a> Person<'a> {
    pub fn move_to(&mut self, cover: usize, by: EventType, target: &'a Tariff, day: Date) {
        self.begin_event(cover, by, day);
        self.set(Field::Tariff, target.code.as_str());
        self.covers[cover].tariff = target;
        self.covers[cover].priced_on = day;
        self.covers[cover].options_since = None;
    }

    /// Begins a change to one of the wanted tariffs, unless none would take the cover.
    pub fn change_to(&mut self, cover: usize, day: Date, wanted: impl Fn(&Tariff) -> bool) -> Option<&'a Tariff> {
        let is_unisex = self.basis(cover, day)?.spec.sex.is_none();
        let target = self.pick(day, wanted)?;
        let loses_reserve = self.saves(cover, day) && !target.basis.at(self.age(day.year())).saves;
        if loses_reserve || (is_unisex && target.basis.spec.sex.is_some()) {
            return None;
        }
        self.move_to(cover, EventType::TariffChange, target.tariff, day);
        Some(target.tariff)
    }

    /// To another tariff of the line; a daily allowance may also keep its tariff and change its units.
    pub fn change_tariff(&mut self, cover: usize, day: Date) {
        if self.age(day.year()) > STANDARD_TARIFF_AGE && self.has_standard_years(cover, day) && self.chance(0.3) {
            if self.change_to(cover, day, is_standard).is_some() {
                self.maybe_state_joint_income(day);
            }
            return;
        }
        let own = self.covers[cover].tariff;
        if own.line == Line::CareCompulsory {
            return;
        }
        let wanted = |tariff: &Tariff| {
            let is_a_change = tariff.index != own.index || own.form_column.is_daily_allowance();
            tariff.line == own.line && is_ordinary(tariff) && tariff.expires == own.expires && is_a_change
        };
        let Some(target) = self.change_to(cover, day, wanted) else { return };
        if target.index == own.index {
            let units = self.rng.i64(1..=12);
            self.set_units(cover, Decimal::from(units));
        }
        if self.covers[cover].is_old_full_cover() && target.is_portable() {
            self.consider_transfer(day.year(), 0.1);
        }
        self.merge_supplement(cover, day);
    }

    fn has_standard_years(&self, cover: usize, day: Date) -> bool {
        let running = &self.covers[cover];
        let is_long_insured = day.year() - running.since > STANDARD_TARIFF_YEARS;
        running.is_old_full_cover() && is_long_insured && !is_standard(running.tariff)
    }

    /// With a low income or a pension, or as a member of the family of someone who is in it.
    pub fn enter_standard_tariff_early(&mut self, cover: usize, day: Date) {
        let age = self.age(day.year());
        if !is_ordinary_full(self.covers[cover].tariff) || age > STANDARD_TARIFF_AGE {
            return;
        }
        if self.chance(0.1) {
            if self.change_to(cover, day, is_standard).is_some() {
                self.set(Field::FamilyMember, true);
            }
            return;
        }
        let Some(income) = self.low_income(day).filter(|_| self.has_standard_years(cover, day)) else { return };
        if self.change_to(cover, day, is_standard).is_some() {
            self.set(Field::Income, income);
            if age <= LOW_INCOME_AGE {
                self.set(Field::Pensioner, true);
            } else {
                self.maybe_add_allowance_within_cap(cover, day);
            }
        }
    }

    /// For the lower cap of spouses in the standard tariff.
    pub fn maybe_state_joint_income(&mut self, day: Date) {
        if let Some(income) = self.low_income(day)
            && self.chance(0.3)
        {
            self.set(Field::JointIncome, income);
        }
    }

    /// Absent if the year has no income limit.
    fn low_income(&mut self, day: Date) -> Option<Decimal> {
        let limit = self.rules.income_limit(day.year())?;
        Some(Cents::of(limit * self.percent(40..=95)).euros())
    }

    /// Who goes into statutory insurance keeps a supplement. A daily allowance becomes one for care, by agreement.
    pub fn change_line(&mut self, cover: usize, day: Date) {
        match self.covers[cover].tariff.line {
            Line::Full if self.may_join_statutory_insurance(day) => self.change_to_supplement(cover, day),
            Line::DailySickness | Line::HospitalDaily => self.agree_on_care(cover, day),
            _ => {}
        }
    }

    fn may_join_statutory_insurance(&self, day: Date) -> bool {
        let has_nothing_else = self.cover_ids().len() == 1 + usize::from(self.care_cover().is_some());
        has_nothing_else && self.age(day.year()) < STATUTORY_INSURANCE_AGE
    }

    /// Compulsory care ends with the full cover.
    fn change_to_supplement(&mut self, cover: usize, day: Date) {
        if self.covers[cover].keeps_share || self.change_to(cover, day, is_lifelong_supplement).is_none() {
            return;
        }
        self.set_units(cover, Decimal::ONE);
        if let Some(care) = self.care_cover().filter(|&care| care > cover) {
            self.exit(care, ExitReason::Other, day_before(day));
            self.covers.remove(care);
        }
    }

    fn agree_on_care(&mut self, cover: usize, day: Date) {
        if self.change_to(cover, day, |tariff| tariff.line == Line::CareSupplementary).is_some() {
            self.set(Field::ByAgreement, true);
        }
    }
}
