//! The fold: a person as a pure function of the history, the configuration and a day.

use chrono::Datelike;

use super::course::{Course, Takeaway};
use super::left_out::{Omission, may_leave_out, omissions};
use super::{CoverPosition, overflow};
use crate::base::calendar::{Date, Year, day_after, first_of, year_end};
use crate::base::names::CoverId;
use crate::cover::books::CoverBooks;
use crate::cover::event::{Change, Event, EventType, ExitReason, Held, History, Record, Standing};
use crate::cover::observation::{Context, Outcome};
use crate::cover::rules::{events, migration, turning_day};
use crate::cover::state::{Cover, Doubt, HeldEvent, Person, SavedPerson, UnknownPlan};
use crate::tariff::Rules;

#[derive(Clone)]
pub struct Life<'a> {
    history: &'a History,
    /// The place of the first event that has not happened yet.
    next: usize,
    /// The year at whose end it was resumed. The history may lack the events until then.
    resumed_after: Option<Year>,
    /// An observer has yet to hear of that year's balances.
    is_just_resumed: bool,
    course: Course<'a>,
}

impl<'a> Life<'a> {
    /// Before the first event.
    pub fn new(history: &'a History) -> Self {
        Self { history, next: 0, resumed_after: None, is_just_resumed: false, course: Course::new(Person::new()) }
    }

    /// The person at the end of `day`.
    pub fn on(history: &'a History, day: Date, cx: &mut Context<'a, '_>) -> Self {
        let mut life = Self::new(history);
        life.run_to(day, cx);
        life
    }

    /// The person after the last event, and at least at the end of `day`.
    pub fn through_all(history: &'a History, day: Date, cx: &mut Context<'a, '_>) -> Self {
        Self::on(history, history.events().last().map_or(day, |last| last.effective.max(day)), cx)
    }

    /// Goes on from a saved year-end, with the history's later events.
    ///
    /// That equals folding from the start, as long as the method, the earlier events with their reversals, and what
    /// the configuration says up to that day are those that the person was saved under. Of the saved year, an
    /// observer hears the closing balances alone.
    pub fn resume(saved: SavedPerson, history: &'a History, rules: &'a Rules) -> Result<Self, UnknownPlan> {
        let next = history.events().partition_point(|event| event.effective.year() <= saved.year);
        let resumed_after = Some(saved.year);
        Ok(Self { history, next, resumed_after, is_just_resumed: true, course: Course::new(saved.restore(rules)?) })
    }

    /// Goes on in another history, which begins with the same events up to now.
    pub fn continued_in(self, history: &'a History) -> Self {
        Self { history, ..self }
    }

    pub fn history(&self) -> &'a History {
        self.history
    }

    pub fn resumed_after(&self) -> Option<Year> {
        self.resumed_after
    }

    /// Closes `year`, and gives the person as an owned value.
    pub fn save(mut self, year: Year, cx: &mut Context<'a, '_>) -> SavedPerson {
        self.close_year(year, cx);
        SavedPerson::new(year, self.course.person)
    }

    /// Closes `year`, and gives the events with which another store can go on from there.
    pub fn opening_balances(&mut self, year: Year, cx: &mut Context<'a, '_>) -> Vec<Record> {
        self.close_year(year, cx);
        migration::export(&self.history.person, &self.course.person)
    }

    /// Closes `year`, and gives what exits by `transfer` on its last day would pay, whatever exits there really are.
    pub fn transfer_values(mut self, year: Year, cx: &mut Context<'a, '_>) -> Vec<Takeaway> {
        self.close_year(year, cx);
        self.course.leave_by_transfer(year_end(year), cx)
    }

    /// Absent unless `day` is the cover's last, by its own exit or its main cover's.
    pub fn exit_on(&self, cover: &Cover<'_>, day: Date) -> Option<ExitReason> {
        let person = &self.course.person;
        Some(person.end_on(person.find(cover.id())?, day)?.reason)
    }

    /// The covers in force, by id.
    pub fn covers(&self) -> impl Iterator<Item = &Cover<'a>> {
        self.course.person.covers()
    }

    /// Absent unless it is in force.
    pub fn cover(&self, id: &CoverId) -> Option<&Cover<'a>> {
        self.covers().find(|cover| cover.id() == id)
    }

    /// Those in force, by id.
    pub fn layers_of(&self, main: &Cover<'_>) -> impl Iterator<Item = &Cover<'a>> {
        self.covers().filter(|cover| cover.is_layer_of(main))
    }

    pub fn is_layer(&self, cover: &Cover<'_>) -> bool {
        self.covers().any(|main| cover.is_layer_of(main))
    }

    pub fn held(&self) -> &[HeldEvent] {
        &self.course.person.held
    }

    /// Whether [`Self::left_out`] needs events from before the fold was resumed.
    pub fn misses_its_past(&self) -> bool {
        self.resumed_after.is_some() && may_leave_out(&self.course.person)
    }

    /// One for each cover that held events keep out on `day`, which it has been run to.
    pub fn left_out(&self, day: Date) -> Vec<Omission> {
        omissions(self.history, &self.course.person, day)
    }

    /// In force or not.
    pub fn has_had_cover(&self) -> bool {
        !self.course.person.all_covers().is_empty()
    }

    pub fn doubts(&self) -> &[Doubt] {
        &self.course.person.doubts
    }

    /// Runs to the end of `day`, which must not lie before an earlier call's.
    pub fn run_to(&mut self, day: Date, cx: &mut Context<'a, '_>) {
        if std::mem::take(&mut self.is_just_resumed) {
            self.course.report_closed(cx);
        }
        let mut waiting = Vec::new();
        while let Some(event) = self.history.events().get(self.next)
            && event.effective <= day
        {
            self.course.pass_to(event.effective, cx);
            if self.waits_for_main_cover(event) {
                waiting.push(self.next);
            } else {
                self.take(self.next, cx);
            }
            if !waiting.is_empty() && self.history.ends_turn(self.next) {
                waiting.drain(..).for_each(|place| self.take(place, cx));
            }
            self.next += 1;
        }
        self.course.pass_to(day, cx);
        for place in self.course.person.places() {
            self.course.finish_day(place, day, cx);
        }
    }

    /// Runs to the end of a year and closes it.
    pub fn close_year(&mut self, year: Year, cx: &mut Context<'a, '_>) {
        self.run_to(year_end(year), cx);
        self.course.close_year(cx);
    }

    /// One for each of [`Self::covers`], in that order. An observer sees the steps that lead to the expected year-end.
    pub fn positions(&self, cx: &mut Context<'a, '_>) -> Vec<CoverPosition> {
        self.course.clone().into_positions(cx)
    }

    /// The same, without the time that a copy takes.
    pub fn into_positions(self, cx: &mut Context<'a, '_>) -> Vec<CoverPosition> {
        self.course.into_positions(cx)
    }

    /// The first day after `day` on which a position or what is left out may change, apart from 1 January.
    pub fn next_change(&self, day: Date, rules: &Rules) -> Option<Date> {
        let event = self.history.events().get(self.next).map(|event| event.effective);
        let exits = self.covers().filter_map(Cover::end).map(|end| day_after(end.last_day));
        let turns = self.covers().filter_map(|cover| turning_day::next(cover, rules));
        let changes_monthly = day.month() < 12 && self.covers().any(turning_day::changes_monthly);
        let next_month = changes_monthly.then(|| first_of(day.year(), day.month() + 1));
        let is_held_exit = |held: &HeldEvent| held.event_type == EventType::Exit && held.effective == day;
        let after_held_exit = self.held().iter().any(is_held_exit).then(|| day_after(day));
        exits.chain(turns).chain(event).chain(next_month).chain(after_held_exit).min()
    }

    /// A reinstatement does not say that its cover is attached, so the history cannot have put it in its place.
    fn waits_for_main_cover(&self, event: &Event) -> bool {
        let person = &self.course.person;
        let is_attached = || person.find(&event.cover).is_some_and(|place| person[place].attachment.is_some());
        matches!(event.change, Change::Reinstatement) && is_attached()
    }

    /// The event at that place of the history.
    fn take(&mut self, place: usize, cx: &mut Context<'a, '_>) {
        let event = &self.history.events()[place];
        let standing = self.history.standing(place);
        self.begin_day_of(event, cx);
        if let Some(observer) = cx.observer() {
            observer.event_begins(event);
        }
        let result = match standing {
            Standing::Stands => self.apply(event, cx),
            Standing::Held(reason) => Err(reason.clone()),
            Standing::Reversed(_) => Ok(()),
        };
        let person = &mut self.course.person;
        if let Some(observer) = cx.observer() {
            let outcome = match (&result, standing) {
                (Err(reason), _) => Outcome::Held(reason),
                (_, Standing::Reversed(by)) => Outcome::Reversed(&self.history.events()[*by]),
                _ => Outcome::Applied,
            };
            observer.event_ends(event, outcome, person.find(&event.cover).map(|place| &person[place]));
        }
        if let Err(reason) = result {
            person.held.push(HeldEvent::new(event, reason));
        }
    }

    /// For the covers that the event may change. Through attachments, it may change any.
    fn begin_day_of(&mut self, event: &Event, cx: &mut Context<'a, '_>) {
        if event.change.part_of().is_some() || self.course.person.has_attached_covers() {
            for place in self.course.person.places() {
                self.course.begin_day(place, event.effective, cx);
            }
            return;
        }
        for id in named_covers(event) {
            if let Some(place) = self.course.person.find(id) {
                self.course.begin_day(place, event.effective, cx);
            }
        }
    }

    /// Either applies the whole event or changes nothing.
    fn apply(&mut self, event: &Event, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        if matches!(event.change, Change::Reversal(_)) {
            return Ok(());
        }
        let person = &mut self.course.person;
        let place = match person.find(&event.cover) {
            Some(place) => {
                events::admit(&person[place], &event.change)?;
                place
            }
            None => person.add(events::new_cover(event, person, cx.rules, cx.notes_on(&event.cover))?),
        };
        self.course.collector.forget();
        events::apply(&mut CoverBooks::open(person, place, cx), event)?;
        if overflow::has_huge_premium(&person[place]) {
            overflow::abandon(person, place, cx);
        }
        Ok(())
    }
}

fn named_covers(event: &Event) -> impl Iterator<Item = &CoverId> {
    let merged = match &event.change {
        Change::TariffChange(change) => &change.from_covers[..],
        _ => &[],
    };
    merged.iter().chain([&event.cover])
}
