//! What a change of tariff, a standby or a change of insurer would give an insured person.

use serde::Serialize;

use crate::base::calendar::{Age, Date, day_after};
use crate::base::money::{Cents, TWELVE};
use crate::base::names::{CoverId, PersonId, TariffCode};
use crate::cover::{
    Balance, Change, Context, Cover, Event, ExitReason, History, Life, Method, Observer, StandbyKind, StandbyRequest,
    Step, TariffChange,
};
use crate::review::standby::exact_price;
use crate::tariff::Rules;

/// A cover as it is, or as it would be.
#[derive(Debug, Serialize)]
pub struct Case {
    pub cover: CoverId,
    pub case: String,
    pub tariff: TariffCode,
    pub monthly_premium: Option<Cents>,
    /// Of a standby: the exact price for its length, beside the flat one above.
    pub exact_monthly_premium: Option<Cents>,
    /// At the attained age, with this year's payments.
    pub holdings: Option<Balance>,
    /// Why it is not possible.
    pub obstacle: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct PersonQuote {
    pub person: PersonId,
    pub at: Date,
    pub cases: Vec<Case>,
    pub transfer: Option<Transfer>,
}

/// What a change of insurer with `at` as the last day would pass on, for all covers together.
#[derive(Debug, Default, PartialEq, Serialize)]
pub struct Transfer {
    pub from_reserve: Cents,
    pub from_surcharge_fund: Cents,
    pub transfer_value: Cents,
}

impl Observer for Transfer {
    fn step(&mut self, _cover: &Cover<'_>, step: Step<'_>) {
        if let Step::TransferOut(value) = step {
            self.from_surcharge_fund += Cents::of(value.from_surcharge_fund);
            self.transfer_value += Cents::of(value.from_reserve + value.from_surcharge_fund);
            self.from_reserve = self.transfer_value - self.from_surcharge_fund;
        }
    }
}

pub struct Questions {
    pub cover: Option<CoverId>,
    pub change: Option<TariffChange>,
    pub standby_years: Option<Age>,
    pub transfer: bool,
}

impl Questions {
    /// The covers that they are about. Among several, a change of tariff is about those of the target's line that it
    /// does not merge away.
    fn covers<'life, 'a>(&self, life: &'life Life<'a>, rules: &Rules) -> Result<Vec<&'life Cover<'a>>, String> {
        let mut covers: Vec<_> = life.covers().collect();
        if let Some(id) = &self.cover {
            covers.retain(|cover| cover.id() == id);
        }
        if let Some(change) = &self.change {
            let code = &change.tariff;
            let target = rules.tariff(code).ok_or_else(|| format!("tariff {code} is not configured"))?;
            if covers.len() > 1 {
                covers.retain(|cover| cover.tariff().line == target.line && !change.from_covers.contains(cover.id()));
            }
        }
        Ok(covers)
    }
}

impl PersonQuote {
    pub fn new(history: &History, at: Date, questions: &Questions, rules: &Rules) -> Result<Self, String> {
        let history = history.until(at);
        let trials = Trials { history: &history, at, rules };
        let life = trials.fold(&history);
        let covers = questions.covers(&life, rules)?;
        if covers.is_empty() {
            return Err(format!("person {} has no such cover in force on {at}", history.person));
        }
        let mut cases = Vec::new();
        for cover in covers {
            cases.push(trials.case(cover, "as it is".to_owned()));
            if let Some(change) = &questions.change {
                cases.push(trials.tariff_change(cover, change));
            }
            if let Some(years) = questions.standby_years {
                cases.push(trials.standby(cover, StandbyKind::Full, StandbyRequest::Full, years));
                cases.push(trials.standby(cover, StandbyKind::Risk, StandbyRequest::Risk, years));
            }
        }
        let transfer = questions.transfer.then(|| trials.transfer(&life));
        Ok(Self { person: history.person.clone(), at, cases, transfer })
    }
}

/// Tries events at the end of a history.
struct Trials<'a> {
    history: &'a History,
    at: Date,
    rules: &'a Rules,
}

impl Trials<'_> {
    fn fold<'a>(&'a self, history: &'a History) -> Life<'a> {
        Life::on(history, self.at, &mut Context::silent(self.rules, Method::Mean))
    }

    /// It comes after the day's real events, and its id is none that input accepts.
    fn event(&self, cover: &Cover<'_>, change: Change) -> Event {
        let id = format!("\0{}", cover.id());
        Event { seq: i64::MAX, ..Event::trial(id.into(), cover.id().clone(), self.at, change) }
    }

    fn case(&self, cover: &Cover<'_>, name: String) -> Case {
        Case {
            cover: cover.id().clone(),
            case: name,
            tariff: cover.tariff().code.clone(),
            monthly_premium: Some(cover.premium(self.rules).payable),
            exact_monthly_premium: None,
            holdings: Some(cover.holdings().map(Cents::of)),
            obstacle: None,
        }
    }

    fn case_after(&self, change: Change, cover: &Cover<'_>, name: String) -> Case {
        let event = self.event(cover, change);
        let history = self.history.with([event.clone()]);
        let life = self.fold(&history);
        let held = life.held().iter().find(|held| held.id == event.id);
        let obstacle = held.map(|held| held.reason.to_string());
        match life.covers().find(|changed| changed.id() == cover.id()) {
            Some(changed) if obstacle.is_none() => self.case(changed, name),
            _ => Case { monthly_premium: None, holdings: None, obstacle, ..self.case(cover, name) },
        }
    }

    fn tariff_change(&self, cover: &Cover<'_>, change: &TariffChange) -> Case {
        let name = format!("change to {}", change.tariff);
        self.case_after(Change::TariffChange(Box::new(change.clone())), cover, name)
    }

    fn standby(&self, cover: &Cover<'_>, kind: StandbyKind, request: StandbyRequest, years: Age) -> Case {
        let mut case = self.case_after(Change::StandbyStart(request), cover, format!("{kind} standby"));
        if cover.standby_terms().is_some() {
            let price = exact_price(kind, cover.plan.terms, cover.age(), cover.plan.net, years);
            case.exact_monthly_premium = price.map(|price| Cents::of(price.gross / TWELVE));
        }
        case
    }

    /// All covers leave together, and are released on the next day.
    fn transfer(&self, present: &Life<'_>) -> Transfer {
        let exits = present.covers().map(|cover| self.event(cover, Change::Exit(ExitReason::Transfer)));
        let history = self.history.with(exits);
        let mut life = self.fold(&history);
        let mut transfer = Transfer::default();
        life.run_to(day_after(self.at), &mut Context::observed(self.rules, Method::Mean, &mut transfer));
        transfer
    }
}
