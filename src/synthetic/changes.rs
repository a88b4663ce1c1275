//! The rare things that happen to a made-up cover in force.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::person::Person;
use crate::base::calendar::{Date, day_before, year_end};
use crate::cover::{EventType, ExitReason, Field, StandbyKind, Value};
use crate::tariff::{Line, Role, Tariff};

impl<'a> Person<'a> {
    /// At most one change, and in most years none.
    pub fn change_something(&mut self, cover: usize, day: Date) {
        if let Some(target) = self.due_option(cover, day)
            && self.chance(0.1)
        {
            self.move_to(cover, EventType::OptionExercise, target, day);
            return;
        }
        let may_pay_in = self.age(day.year()) > 60 && self.covers[cover].tariff.line == Line::Full;
        let per_thousand = self.rng.u32(..1000);
        match per_thousand {
            0..10 => self.change_tariff(cover, day),
            10..16 => self.start_standby(cover, day),
            16..20 => self.amend_risk_loading(cover, day),
            20..26 if may_pay_in => self.pay_single_premium(cover, day),
            26..28 => self.exit_by_mistake(cover, day),
            _ => {}
        }
    }

    /// The tariff to which an option from the year of entry leads in this year.
    fn due_option(&self, cover: usize, day: Date) -> Option<&'a Tariff> {
        let running = &self.covers[cover];
        let basis = running.tariff.basis_on(year_end(running.since), Some(self.sex))?;
        let options = basis.spec.options.as_ref()?;
        let duration = day.year() - running.since;
        let choice = options.choices.iter().find(|choice| choice.after_years == duration)?;
        self.rules.tariff(&choice.tariff)
    }

    fn move_to(&mut self, cover: usize, by: EventType, target: &'a Tariff, day: Date) {
        self.begin_event(cover, by, day);
        self.set(Field::Tariff, target.code.as_str());
        self.covers[cover].tariff = target;
        self.covers[cover].priced_on = day;
    }

    /// To another tariff of the line; a daily allowance may also keep its tariff and change its units.
    fn change_tariff(&mut self, cover: usize, day: Date) {
        let own = self.covers[cover].tariff;
        let wants_standard_tariff = self.age(day.year()) > 65 && self.chance(0.3);
        let role = wants_standard_tariff.then_some(Role::Standard);
        let wanted = |tariff: &Tariff| {
            let is_a_change = tariff.index != own.index || own.form_column.is_daily_allowance();
            tariff.line == own.line && tariff.role == role && is_a_change
        };
        let Some(target) = self.pick(day, wanted) else { return };
        self.move_to(cover, EventType::TariffChange, target.tariff, day);
        if self.surely_if(target.tariff.index == own.index) {
            let units = self.rng.i64(1..=12);
            self.set(Field::Units, Decimal::from(units));
        }
        if cover == 0 {
            self.merge_supplement();
        }
    }

    /// The first cover's change of tariff takes in the last cover, if that is a supplement.
    fn merge_supplement(&mut self) {
        if let [_, .., last] = &mut self.covers[..]
            && last.tariff.line == Line::Supplementary
        {
            let merged = std::mem::take(&mut last.id);
            self.set(Field::FromCovers, Value::Names(vec![merged.into()]));
        }
    }

    fn start_standby(&mut self, cover: usize, day: Date) {
        let kind = if self.rng.bool() { StandbyKind::Full } else { StandbyKind::Risk };
        self.begin_event(cover, EventType::StandbyStart, day);
        self.set(Field::Kind, Value::word(kind));
        self.covers[cover].standby_until = Some(day.year() + self.rng.i32(1..=4));
    }

    fn amend_risk_loading(&mut self, cover: usize, day: Date) {
        let loading = self.percent(0..=25);
        self.begin_event(cover, EventType::Amendment, day);
        self.set(Field::RiskLoading, loading);
    }

    fn pay_single_premium(&mut self, cover: usize, day: Date) {
        let amount = self.euros(200..=2_500);
        self.begin_event(cover, EventType::SinglePremium, day);
        self.set(Field::Amount, amount);
    }

    /// An exit, and its reversal on the next day.
    fn exit_by_mistake(&mut self, cover: usize, day: Date) {
        let mistake = self.next_event_id();
        self.begin_event(cover, EventType::Exit, day_before(day));
        self.set(Field::Reason, Value::word(ExitReason::Lapse));
        self.begin_event(cover, EventType::Reversal, day);
        self.set(Field::Reverses, mistake.as_str());
    }
}
