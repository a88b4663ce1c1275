//! The rare things that happen to a made-up cover in force.

use chrono::Datelike;

use super::entry::Arrival;
use super::person::Person;
use super::running::Sequel;
use crate::base::calendar::{Date, day_before};
use crate::cover::{EventType, ExitReason, Field, StandbyKind, Value};
use crate::tariff::Tariff;

impl<'a> Person<'a> {
    /// At most one change, and in most years none.
    pub fn change_something(&mut self, cover: usize, day: Date) {
        if let Some(target) = self.due_option(cover, day)
            && self.chance(0.1)
        {
            self.move_to(cover, EventType::OptionExercise, target, day);
            return;
        }
        let may_pay_in = self.age(day.year()) > 60 && self.covers[cover].is_full();
        let per_ten_thousand = self.rng.u32(..10_000);
        match per_ten_thousand {
            0..90 => self.change_tariff(cover, day),
            90..150 => self.start_standby(cover, day),
            150..190 => self.amend_risk_loading(cover, day),
            190..250 if may_pay_in => self.pay_single_premium(cover, day),
            250..270 => self.exit_by_mistake(cover, day),
            270..290 => self.enter_standard_tariff_early(cover, day),
            290..296 => self.change_line(cover, day),
            296..306 => self.reduce_compulsorily(cover, day),
            306..318 => self.fall_into_need(cover, day),
            318..500 => self.get_more_beihilfe(cover, day),
            500..560 => self.add_relief(cover, day, Arrival::NewBusiness),
            560..1000 => self.add_layer(cover, day),
            _ => {}
        }
    }

    /// The tariff to which one of the cover's options leads in this year.
    fn due_option(&self, cover: usize, day: Date) -> Option<&'a Tariff> {
        let granted = self.covers[cover].options_since?;
        let options = self.basis(cover, granted)?.spec.options.as_ref()?;
        let duration = day.year() - granted.year();
        let choice = options.choices.iter().find(|choice| choice.after_years == duration)?;
        self.rules.tariff(&choice.tariff)
    }

    pub fn offers_standby(&self, cover: usize, day: Date) -> bool {
        self.basis(cover, day).is_some_and(|basis| basis.spec.standby.is_some())
    }

    fn start_standby(&mut self, cover: usize, day: Date) {
        if !self.offers_standby(cover, day) {
            return;
        }
        let kind = if self.rng.bool() { StandbyKind::Full } else { StandbyKind::Risk };
        self.begin_event(cover, EventType::StandbyStart, day);
        self.set(Field::Kind, Value::word(kind));
        self.covers[cover].options_since = None;
        self.plan(cover, Sequel::StandbyEnd, day.year() + 1..=day.year() + 4);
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
        self.exit(cover, ExitReason::Lapse, day_before(day));
        self.begin_event(cover, EventType::Reversal, day);
        self.set(Field::Reverses, mistake.as_str());
    }
}
