//! Listens to a person's fold, and tells each cover's story.

use std::collections::{BTreeMap, HashMap};

use super::{Explanation, Fate, Figures, Happening, Moment, Occasion, State, Story, YearEnd};
use crate::base::calendar::{Date, is_year_end};
use crate::base::names::{CoverId, EventId};
use crate::cover::{
    Balance, Cause, Context, Cover, CoverPosition, Event, ExitReason, Field, History, Life, Lines, LoggedRecord,
    Method, Observer, Outcome, Step, Worksheet, explain_premium,
};
use crate::tariff::Rules;

impl Explanation {
    /// `records` are the history's events as they were stored.
    pub fn new(history: &History, records: Vec<LoggedRecord>, at: Date, rules: &Rules, method: Method) -> Self {
        let worksheet = Worksheet::default();
        let mut listener = Listener::new(records, rules, &worksheet);
        let mut cx = Context::observed(rules, method, &mut listener).with_worksheet(&worksheet);
        let life = Life::on(history, at, &mut cx);
        listener.looks_ahead = !is_year_end(at);
        let mut cx = Context::observed(rules, method, &mut listener).with_worksheet(&worksheet);
        let positions = life.positions(&mut cx);
        for (cover, CoverPosition { position, .. }) in life.covers().zip(positions) {
            listener.story(cover.id()).figures = Some(Figures::of(cover, &position, at, rules));
        }
        for event in history.events().iter().filter(|event| event.effective > at) {
            listener.tell_event(event, Fate::Later, None, None);
        }
        Self { person: history.person.clone(), at, method, covers: listener.stories.into_values().collect() }
    }
}

struct Listener<'a> {
    rules: &'a Rules,
    worksheet: &'a Worksheet,
    stored: HashMap<EventId, LoggedRecord>,
    stories: BTreeMap<CoverId, Story>,
    /// The cover whose event is being applied.
    busy: Option<CoverId>,
    /// The fold has passed the day asked for, on its way to the expected year-end.
    looks_ahead: bool,
}

impl<'a> Listener<'a> {
    fn new(records: Vec<LoggedRecord>, rules: &'a Rules, worksheet: &'a Worksheet) -> Self {
        let mut stored = HashMap::new();
        for logged in records {
            stored.insert(logged.record.name(Field::Id).into(), logged);
        }
        Self { rules, worksheet, stored, stories: BTreeMap::new(), busy: None, looks_ahead: false }
    }

    fn story(&mut self, cover: &CoverId) -> &mut Story {
        let begun = || Story { cover: cover.clone(), steps: Vec::new(), year_ends: Vec::new(), figures: None };
        self.stories.entry(cover.clone()).or_insert_with(begun)
    }

    fn tell_event(&mut self, event: &Event, outcome: Fate, reason: Option<String>, cover: Option<&Cover<'_>>) {
        let LoggedRecord { log_position, record } = self.stored.remove(&event.id).unwrap_or_default();
        let Lines { workings, remarks } = self.worksheet.take(&event.cover);
        let moment = Moment {
            date: event.effective,
            occasion: Occasion::Event,
            event: Some(Happening { log_position, outcome, reason, fields: record }),
            state: cover.map(|cover| State::of(cover, self.rules)),
            workings,
            remarks,
        };
        self.story(&event.cover).steps.push(moment);
    }

    /// With the workings since the cover's last moment.
    fn moment(&self, cover: &Cover<'_>, occasion: Occasion) -> Moment {
        let Lines { workings, remarks } = self.worksheet.take(cover.id());
        Moment {
            date: cover.today,
            occasion,
            event: None,
            state: cover.in_force().then(|| State::of(cover, self.rules)),
            workings,
            remarks,
        }
    }

    fn tell_year_end(&mut self, cover: &Cover<'_>, reserve: Balance) {
        let occasion = if self.looks_ahead { Occasion::ExpectedYearEnd } else { Occasion::YearEnd };
        let moment = self.moment(cover, occasion);
        self.story(cover.id()).steps.push(moment);
        if occasion == Occasion::YearEnd {
            let state = State::of(cover, self.rules);
            let year_end = YearEnd { year: cover.year, state, reserve, total_reserve: reserve.total() };
            self.story(cover.id()).year_ends.push(year_end);
        }
    }

    /// A change that no event of the cover's own has caused.
    fn tell_change(&mut self, cover: &Cover<'_>, cause: Cause) {
        let occasion = match cause {
            Cause::NewYear => Occasion::NewYear,
            Cause::FundsJoined => Occasion::FundsJoined,
            Cause::Merger => Occasion::Merged,
            Cause::Exit(_) => Occasion::Leaving,
            Cause::Graduation => Occasion::Graduation,
            Cause::StartsPaying => Occasion::StartsPaying,
            Cause::Draw => Occasion::Draw,
            Cause::NewPrice => Occasion::NewPrice,
            _ if self.busy.is_some() => Occasion::WithOtherCover,
            _ => Occasion::FundsUsed,
        };
        let mut moment = self.moment(cover, occasion);
        if let (Cause::Exit(_), Some(end)) = (cause, cover.end()) {
            moment.date = end.last_day;
        }
        let story = self.story(cover.id());
        let is_news = match cause {
            Cause::NewYear => changes_premium(&moment, story),
            Cause::NewPrice => story.steps.iter().rev().find_map(|step| step.state.as_ref()) != moment.state.as_ref(),
            // An exit event has said so already.
            Cause::Exit(reason) => {
                reason == ExitReason::Expiry || !moment.workings.is_empty() || !moment.remarks.is_empty()
            }
            _ => true,
        };
        if is_news {
            story.steps.push(moment);
        }
    }
}

/// Whether 1 January has changed the amount payable or the net premium.
fn changes_premium(new_year: &Moment, story: &Story) -> bool {
    let before = story.year_ends.last().map(|year_end| year_end.state.monthly_premium);
    let after = new_year.state.as_ref().map(|state| state.monthly_premium);
    before != after || new_year.workings.iter().any(|working| working.symbol == "Z")
}

impl Observer for Listener<'_> {
    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        // A draw has shown its own part of the premium.
        if matches!(step, Step::Changed(cause) if cause != Cause::Draw) && cover.in_force() {
            explain_premium(cover, self.rules, self.worksheet.notes(cover.id()));
        }
        if self.busy.as_ref() == Some(cover.id()) {
            return;
        }
        match step {
            Step::Closed(reserve) => self.tell_year_end(cover, reserve),
            Step::Changed(cause) if !self.looks_ahead => self.tell_change(cover, cause),
            _ => {}
        }
    }

    fn event_begins(&mut self, event: &Event) {
        self.busy = Some(event.cover.clone());
    }

    fn event_ends(&mut self, event: &Event, outcome: Outcome<'_>, cover: Option<&Cover<'_>>) {
        self.busy = None;
        match outcome {
            Outcome::Applied => self.tell_event(event, Fate::Applied, None, cover.filter(|cover| cover.in_force())),
            Outcome::Held(reason) => self.tell_event(event, Fate::Held, Some(reason.to_string()), None),
            Outcome::Reversed(by) => {
                let reason = format!("by {} of {}", by.id, by.effective);
                self.tell_event(event, Fate::Reversed, Some(reason), None);
            }
        }
    }
}
