//! The fold: one person's covers as a pure function of the history, the rules and a day.

use chrono::Datelike;
use rust_decimal::Decimal;

use super::event::ExitReason;
use super::event::Held;
use super::event::{Change, Entry, Event, TariffChange};
use super::event::{History, Standing};
use super::observer::{Cause, Context, Item, Outcome};
use super::state::{Cover, End, Plan, find_tariff};
use super::transfer;
use crate::base::calendar::{Date, Year, day_after, first_of, is_year_end, year_end};
use crate::base::money::Cents;
use crate::base::names::CoverId;
use crate::tariff::{Line, Role};

/// An event that is left out of the calculation.
#[derive(Clone, Debug)]
pub struct HeldEvent<'a> {
    pub event: &'a Event,
    pub reason: Held,
}

#[derive(Clone)]
pub struct Life<'a> {
    history: &'a History,
    /// The place of the first event that has not happened yet.
    next: usize,
    /// Sorted by id; those that are gone stay, so that their ids are not used again.
    covers: Vec<Cover<'a>>,
    held: Vec<HeldEvent<'a>>,
}

impl<'a> Life<'a> {
    pub fn new(history: &'a History) -> Self {
        Self { history, next: 0, covers: Vec::new(), held: Vec::new() }
    }

    /// The person at the end of `day`.
    pub fn on(history: &'a History, day: Date, cx: &mut Context<'a, '_>) -> Self {
        let mut life = Self::new(history);
        life.run_to(day, cx);
        life
    }

    /// The covers in force, by id.
    pub fn covers(&self) -> impl Iterator<Item = &Cover<'a>> {
        self.covers.iter().filter(|cover| cover.in_force())
    }

    pub fn held(&self) -> &[HeldEvent<'a>] {
        &self.held
    }

    /// Runs to the end of `day`, which must not lie before an earlier call's.
    pub fn run_to(&mut self, day: Date, cx: &mut Context<'a, '_>) {
        while let Some(event) = self.history.events().get(self.next).filter(|event| event.effective <= day) {
            self.release_leavers(event.effective, cx);
            self.take(event, self.history.standing(self.next), cx);
            self.next += 1;
        }
        self.release_leavers(day, cx);
        for place in 0..self.covers.len() {
            if self.bring_to(place, day, cx) {
                self.covers[place].finish_day(cx);
            }
        }
    }

    /// Runs to the end of a year and closes it.
    pub fn close_year(&mut self, year: Year, cx: &mut Context<'a, '_>) {
        self.run_to(year_end(year), cx);
        for cover in self.covers.iter_mut().filter(|cover| cover.in_force()) {
            cover.close_year(cx);
        }
    }

    /// The first day after `day` on which a position may change, apart from 1 January.
    pub fn next_change(&self, day: Date) -> Option<Date> {
        let event = self.history.events().get(self.next).map(|event| event.effective);
        let exits = self.covers().filter_map(Cover::end).map(|end| day_after(end.last_day));
        let spends = day.month() < 12 && self.covers().any(Cover::may_spend_funds);
        exits.chain(event).chain(spends.then(|| first_of(day.year(), day.month() + 1))).min()
    }

    /// Moves a cover to the start of `day`, and says whether it is still in force.
    fn bring_to(&mut self, place: usize, day: Date, cx: &mut Context<'a, '_>) -> bool {
        let cover = &mut self.covers[place];
        if cover.in_force() {
            cover.begin_day(day, cx);
            if cover.year < day.year() {
                cover.turn_year(cx);
                self.abandon(place, cx);
            }
        }
        self.covers[place].in_force()
    }

    /// Gives up on a cover whose amounts would soon overflow, and says so by holding its first event.
    fn abandon(&mut self, place: usize, cx: &mut Context<'a, '_>) {
        let cover = &mut self.covers[place];
        let last_day = crate::base::calendar::day_before(cover.today);
        self.held.push(HeldEvent { event: cover.first_event, reason: Held::BeyondLimit(last_day) });
        cover.exit = Some(End { last_day, reason: ExitReason::Other });
        cover.release(ExitReason::Other, cx);
    }

    /// Releases the covers whose last day lies before `day`. Those of one day go together, for their transfer value.
    fn release_leavers(&mut self, day: Date, cx: &mut Context<'a, '_>) {
        while let Some(last_day) =
            self.covers().filter_map(Cover::end).map(|end| end.last_day).min().filter(|last| *last < day)
        {
            let mut leavers = Vec::new();
            for place in 0..self.covers.len() {
                let Some(end) = self.covers[place].end().filter(|end| end.last_day == last_day) else { continue };
                if self.bring_to(place, last_day, cx) {
                    let cover = &mut self.covers[place];
                    cover.exit = Some(end);
                    cover.finish_day(cx);
                    if is_year_end(last_day) {
                        cover.close_year(cx);
                        cover.turn_year(cx);
                    }
                    leavers.push((place, end.reason));
                }
            }
            if cx.watches(day_after(last_day).year()) {
                let transferring = leavers.iter().filter(|(_, reason)| *reason == ExitReason::Transfer);
                transfer::pay_out(
                    &transferring.map(|(place, _)| &self.covers[*place]).collect::<Vec<_>>(),
                    last_day,
                    cx,
                );
            }
            for (place, reason) in leavers {
                self.covers[place].release(reason, cx);
            }
        }
    }

    fn place(&self, id: &CoverId) -> Result<usize, usize> {
        self.covers.binary_search_by(|cover| cover.id().cmp(id))
    }

    fn take(&mut self, event: &'a Event, standing: &'a Standing, cx: &mut Context<'a, '_>) {
        let merged = if let Change::TariffChange(change) = &event.change { &change.from_covers[..] } else { &[] };
        for id in merged.iter().chain([&event.cover]) {
            if let Ok(place) = self.place(id) {
                self.bring_to(place, event.effective, cx);
            }
        }
        if let Some(observer) = cx.observer() {
            observer.event_begins(event);
        }
        let result = match standing {
            Standing::Stands => self.apply(event, cx),
            Standing::Held(reason) => Err(reason.clone()),
            Standing::Reversed(_) => Ok(()),
        };
        if let Some(observer) = cx.observer() {
            let outcome = match (&result, standing) {
                (Err(reason), _) => Outcome::Held(reason),
                (_, Standing::Reversed(by)) => Outcome::Reversed(&self.history.events()[*by]),
                _ => Outcome::Applied,
            };
            observer.event_ends(event, outcome, self.place(&event.cover).ok().map(|place| &self.covers[place]));
        }
        if let Err(reason) = result {
            self.held.push(HeldEvent { event, reason });
        }
    }

    /// Either applies the whole event or changes nothing.
    fn apply(&mut self, event: &'a Event, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        let place = match (&event.change, self.place(&event.cover)) {
            (Change::Reversal(_), _) => return Ok(()),
            (Change::Entry(_) | Change::OpeningBalance(..), Ok(_)) => return Err(Held::AlreadyEntered),
            (Change::Entry(entry), Err(place)) => {
                let plan = Self::entry_plan(event, entry, cx)?;
                self.covers.insert(place, Cover::enter(event, entry, plan, cx));
                place
            }
            (Change::OpeningBalance(entry, opening), Err(place)) => {
                self.covers.insert(place, Cover::migrate(event, entry, opening, cx)?);
                place
            }
            (_, Err(_)) => return Err(Held::NoEntry),
            (change, Ok(place)) => {
                self.change(place, change, cx)?;
                place
            }
        };
        let cover = &mut self.covers[place];
        cover.known_surcharge = None;
        if cover.first_event.effective == event.effective {
            cover.begin.tariff_reserve = Cents::of(cover.reserve());
        }
        if cover.is_beyond_limit() {
            self.abandon(place, cx);
        }
        Ok(())
    }

    fn entry_plan(event: &Event, entry: &Entry, cx: &Context<'a, '_>) -> Result<Plan<'a>, Held> {
        let tariff = find_tariff(cx.rules, &entry.tariff)?;
        if tariff.role == Some(Role::Standard) {
            return Err(Held::TooFewInsuredYears);
        }
        Plan::offered(tariff, event.effective, entry, entry.units)
    }

    fn change(&mut self, place: usize, change: &'a Change, cx: &mut Context<'a, '_>) -> Result<(), Held> {
        let cover = &mut self.covers[place];
        if let Some(end) = cover.exit.filter(|_| cover.gone || matches!(change, Change::Exit(_))) {
            return Err(Held::Ended(end.last_day));
        }
        match change {
            Change::Entry(_) | Change::OpeningBalance(..) | Change::Reversal(_) => Ok(()),
            Change::PremiumAdjustment(limit) => cover.adjust(*limit, cx),
            Change::StandbyEnd => cover.end_standby(cx),
            Change::Exit(reason) => {
                cover.exit = Some(End { last_day: cover.today, reason: *reason });
                Ok(())
            }
            _ if cover.standby.is_some() => Err(Held::OnStandby),
            Change::StandbyStart(request) => cover.start_standby(request, cx),
            Change::SinglePremium(amount) => cover.take_single_premium(*amount, cx),
            Change::Amendment(amendment) => cover.amend(amendment, cx),
            Change::TariffChange(change) => self.change_tariff(place, change, None, cx),
            Change::OptionExercise(code) => {
                let option = cover.option_on(find_tariff(cx.rules, code)?)?;
                self.change_tariff(place, &TariffChange::to(code.clone()), Some(option), cx)
            }
        }
    }

    fn change_tariff(
        &mut self,
        place: usize,
        change: &TariffChange,
        option: Option<(Decimal, Decimal)>,
        cx: &mut Context<'a, '_>,
    ) -> Result<(), Held> {
        let full_covers = self.covers().filter(|cover| cover.tariff().line == Line::Full);
        let insured_since = full_covers.map(|cover| cover.origin.date).min().unwrap_or(Date::MAX);
        let target = self.covers[place].change_target(change, insured_since, cx.rules)?;
        let mut sources = Vec::new();
        for id in &change.from_covers {
            let free = |source: &usize| {
                *source != place && self.covers[*source].in_force() && self.covers[*source].standby.is_none()
            };
            let source = self.place(id).ok().filter(free).ok_or_else(|| Held::CannotMerge(id.clone()))?;
            // One's funds are that night's balances, and the other's have yet to grow.
            if self.covers[source].is_just_migrated() != self.covers[place].is_just_migrated() {
                return Err(Held::MergeOnMigrationDay);
            }
            self.covers[source].may_join(&target)?;
            sources.push(source);
        }
        let mut merged = Vec::new();
        for source in sources {
            self.covers[source].leave_for_merger(cx);
            merged.push(self.covers[source].clone());
        }
        let cover = &mut self.covers[place];
        cover.change_tariff(change, target, &merged, cx);
        if let Some(option) = option {
            cover.add_extra_claims(option, cx);
        }
        cover.changed(Cause::TariffChange, cx);
        Ok(())
    }
}

impl<'a> Cover<'a> {
    fn release(&mut self, reason: ExitReason, cx: &mut Context<'a, '_>) {
        if cx.watches(self.year) {
            self.direct_credit(false, cx);
        }
        self.book_holdings(Item::Released, Decimal::NEGATIVE_ONE, cx);
        self.gone = true;
        self.changed(Cause::Exit(reason), cx);
    }
}
