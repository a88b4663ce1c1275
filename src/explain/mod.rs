//! Why a figure is what it is: the steps that the fold emitted for one person, in their order.

use std::collections::{BTreeMap, HashMap};

use rust_decimal::Decimal;
use serde::Serialize;

use crate::base::calendar::{Age, Date, Year};
use crate::base::keyword::keywords;
use crate::base::money::{Cents, round};
use crate::base::names::{CoverId, EventId, PersonId, TariffCode};
use crate::cover::formula::Formula;
use crate::cover::{
    Balance, Cause, Context, Cover, Event, ExitReason, Field, History, Life, Method, Observer, Outcome, Record, Status,
    Step,
};
use crate::tariff::Rules;

/// Enough for a reader to reproduce every result to the cent.
const SHOWN_PLACES: u32 = 10;

#[derive(Debug, Serialize)]
pub struct Explanation {
    pub person: PersonId,
    pub at: Date,
    pub method: Method,
    pub covers: Vec<Story>,
}

/// One cover, from its first event on.
#[derive(Debug, Serialize)]
pub struct Story {
    pub cover: CoverId,
    pub steps: Vec<Moment>,
    pub year_ends: Vec<YearEnd>,
    /// Absent unless the cover is in force on the day asked for.
    pub figures: Option<Figures>,
}

keywords! {
    Occasion {
        Event = "event",
        NewYear = "new_year",
        FundsUsed = "funds_used",
        Merged = "merged",
        Leaving = "leaving",
        YearEnd = "year_end",
        /// The coming 31 December, if no further event came.
        ExpectedYearEnd = "expected_year_end",
    }
}

keywords! {
    Fate {
        Applied = "applied",
        Held = "held",
        Reversed = "reversed",
        /// It takes effect after the day asked for.
        Later = "later",
    }
}

#[derive(Debug, Serialize)]
pub struct Moment {
    pub date: Date,
    pub occasion: Occasion,
    pub event: Option<Happening>,
    /// The cover after this step.
    pub state: Option<State>,
    pub workings: Vec<Working>,
}

#[derive(Debug, Serialize)]
pub struct Happening {
    pub log_position: u64,
    pub outcome: Fate,
    pub reason: Option<String>,
    pub fields: Record,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct State {
    pub tariff: TariffCode,
    pub basis: String,
    pub interest: Decimal,
    pub age: Age,
    pub status: Status,
    pub monthly_premium: Cents,
}

#[derive(Debug, Serialize)]
pub struct Working {
    pub title: &'static str,
    pub symbol: &'static str,
    pub formula: String,
    pub inputs: BTreeMap<&'static str, Decimal>,
    /// The formula with its inputs in place.
    pub filled: String,
    pub result: Decimal,
    pub statute: &'static str,
}

#[derive(Debug, Serialize)]
pub struct YearEnd {
    pub year: Year,
    #[serde(flatten)]
    pub state: State,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

/// The day asked for: each component is `cents(begin + days/of_days · (end − begin))`.
#[derive(Debug, Serialize)]
pub struct Figures {
    #[serde(flatten)]
    pub state: State,
    pub monthly_surcharge: Cents,
    pub begin: Balance,
    pub end: Balance,
    pub days: u32,
    pub of_days: u32,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

fn shown(value: Decimal) -> Decimal {
    // Rounded amounts keep their two places.
    if value.scale() == 2 { value } else { round(value, SHOWN_PLACES).normalize() }
}

impl Working {
    fn new(formula: &'static Formula, values: &[Decimal], result: Decimal) -> Self {
        let inputs: BTreeMap<_, _> = formula.symbols().into_iter().zip(values.iter().copied().map(shown)).collect();
        let filled = formula.fill(|symbol| match inputs.get(symbol) {
            Some(value) if *value < Decimal::ZERO => format!("({value})"),
            Some(value) => value.to_string(),
            None => symbol.to_owned(),
        });
        let named = formula.fill(|symbol| if symbol.contains('/') { format!("[{symbol}]") } else { symbol.to_owned() });
        Self {
            title: formula.title,
            symbol: formula.result,
            formula: named,
            inputs,
            filled,
            result: shown(result),
            statute: formula.source,
        }
    }
}

impl State {
    pub fn of(cover: &Cover<'_>, rules: &Rules) -> Self {
        let basis = cover.plan.terms.basis;
        let carried_by = if cover.plan.tariff.index == cover.tariff().index {
            String::new()
        } else {
            format!(" of {}", cover.plan.tariff.code)
        };
        Self {
            tariff: cover.tariff().code.clone(),
            basis: basis.label() + &carried_by,
            interest: basis.spec.interest,
            age: cover.age(),
            status: cover.status(),
            monthly_premium: cover.premium(rules).payable(),
        }
    }
}

/// A story while it is told.
#[derive(Default)]
struct Draft {
    steps: Vec<Moment>,
    year_ends: Vec<YearEnd>,
    /// The workings since the last step.
    workings: Vec<Working>,
}

struct Listener<'a> {
    rules: &'a Rules,
    records: HashMap<EventId, (u64, Record)>,
    drafts: BTreeMap<CoverId, Draft>,
    /// The cover whose event is being applied.
    busy: Option<CoverId>,
    looks_ahead: bool,
}

impl Listener<'_> {
    fn tell(&mut self, event: &Event, outcome: Fate, reason: Option<String>, cover: Option<&Cover<'_>>) {
        let (log_position, fields) = self.records.remove(&event.id).unwrap_or_default();
        let draft = self.drafts.entry(event.cover.clone()).or_default();
        draft.steps.push(Moment {
            date: event.effective,
            occasion: Occasion::Event,
            event: Some(Happening { log_position, outcome, reason, fields }),
            state: cover.map(|cover| State::of(cover, self.rules)),
            workings: std::mem::take(&mut draft.workings),
        });
    }
}

impl Observer for Listener<'_> {
    fn explains(&self) -> bool {
        true
    }

    fn step(&mut self, cover: &Cover<'_>, step: Step<'_>) {
        let draft = self.drafts.entry(cover.id().clone()).or_default();
        let state = || State::of(cover, self.rules);
        let occasion = match step {
            Step::Working(formula, values, result) => {
                return draft.workings.push(Working::new(formula, values, result));
            }
            _ if self.busy.as_ref() == Some(cover.id()) => return,
            Step::Closed(_) if self.looks_ahead => Occasion::ExpectedYearEnd,
            Step::Closed(reserve) => {
                draft.year_ends.push(YearEnd {
                    year: cover.year,
                    state: state(),
                    reserve,
                    total_reserve: reserve.total(),
                });
                Occasion::YearEnd
            }
            Step::Changed(_) if self.looks_ahead => return,
            Step::Changed(Cause::NewYear) => {
                let before = draft.year_ends.last().map(|year_end| year_end.state.monthly_premium);
                if before == Some(state().monthly_premium)
                    && draft.workings.first().is_none_or(|first| first.symbol != "Z")
                {
                    return draft.workings.clear();
                }
                Occasion::NewYear
            }
            Step::Changed(Cause::Merger) => Occasion::Merged,
            Step::Changed(Cause::Exit(reason)) if draft.workings.is_empty() && reason != ExitReason::Expiry => return,
            Step::Changed(Cause::Exit(_)) => Occasion::Leaving,
            Step::Changed(_) => Occasion::FundsUsed,
            _ => return,
        };
        let date = if occasion == Occasion::Leaving {
            cover.end().map_or(cover.today, |end| end.last_day)
        } else {
            cover.today
        };
        let state = cover.in_force().then(state);
        draft.steps.push(Moment { date, occasion, event: None, state, workings: std::mem::take(&mut draft.workings) });
    }

    fn event_begins(&mut self, event: &Event) {
        self.busy = Some(event.cover.clone());
    }

    fn event_ends(&mut self, event: &Event, outcome: Outcome<'_>, cover: Option<&Cover<'_>>) {
        self.busy = None;
        match outcome {
            Outcome::Applied => self.tell(event, Fate::Applied, None, cover.filter(|cover| cover.in_force())),
            Outcome::Held(reason) => self.tell(event, Fate::Held, Some(reason.to_string()), None),
            Outcome::Reversed(by) => {
                self.tell(event, Fate::Reversed, Some(format!("by {} of {}", by.id, by.effective)), None)
            }
        }
    }
}

impl Explanation {
    /// `records` are the history's events as they were stored, with their log positions.
    pub fn new(history: &History, records: Vec<(u64, Record)>, at: Date, rules: &Rules, method: Method) -> Self {
        let records = records.into_iter().map(|stored| (stored.1.name(Field::Id).into(), stored)).collect();
        let mut listener = Listener { rules, records, drafts: BTreeMap::new(), busy: None, looks_ahead: false };
        let life = Life::on(history, at, &mut Context::observed(rules, method, &mut listener));
        let mut figures = HashMap::new();
        listener.looks_ahead = !crate::base::calendar::is_year_end(at);
        for cover in life.covers() {
            let position = cover.position(&mut Context::observed(rules, method, &mut listener));
            let ((days, of_days), reserve) = (position.accrued_days(at), position.balance_on(at));
            let (state, monthly_surcharge, begin, end) =
                (State::of(cover, rules), position.surcharge, position.begin, position.end);
            figures.insert(
                cover.id(),
                Figures {
                    state,
                    monthly_surcharge,
                    begin,
                    end,
                    days,
                    of_days,
                    reserve,
                    total_reserve: reserve.total(),
                },
            );
        }
        for event in history.events().iter().filter(|event| event.effective > at) {
            listener.tell(event, Fate::Later, None, None);
        }
        let story = |(cover, draft): (CoverId, Draft)| Story {
            figures: figures.remove(&cover),
            cover,
            steps: draft.steps,
            year_ends: draft.year_ends,
        };
        Self { person: history.person.clone(), at, method, covers: listener.drafts.into_iter().map(story).collect() }
    }
}
