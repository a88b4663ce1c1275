//! Tries events at the end of a history, and shows the covers that they change.

use serde::Serialize;

use crate::base::calendar::{Age, Date, day_after};
use crate::base::money::{Cents, TWELVE};
use crate::base::names::{CoverId, TariffCode};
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
            self.transfer_value += value.total();
            self.from_reserve = self.transfer_value - self.from_surcharge_fund;
        }
    }
}

pub struct Trials<'a> {
    pub history: &'a History,
    /// That history on the day.
    pub present: &'a Life<'a>,
    pub at: Date,
    pub rules: &'a Rules,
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

    fn case(&self, cover: &Cover<'_>, name: &str) -> Case {
        Case {
            cover: cover.id().clone(),
            case: name.to_owned(),
            tariff: cover.tariff().code.clone(),
            monthly_premium: Some(cover.premium(self.rules).payable),
            exact_monthly_premium: None,
            holdings: Some(cover.holdings().map(Cents::of)),
            obstacle: None,
        }
    }

    /// The cover and its layers.
    pub fn as_it_is(&self, cover: &Cover<'_>) -> Vec<Case> {
        let case = |cover: &Cover<'_>| {
            let name = if cover.lies_dormant() { format!("as it is ({})", cover.status()) } else { "as it is".into() };
            self.case(cover, &name)
        };
        [case(cover)].into_iter().chain(self.present.layers_of(cover).map(case)).collect()
    }

    /// The cover itself, and then each other one that the event reaches through an attachment.
    fn cases_after(&self, change: Change, cover: &Cover<'_>, name: &str) -> Vec<Case> {
        let event = self.event(cover, change);
        let history = self.history.with([event.clone()]);
        let life = self.fold(&history);
        if let Some(held) = life.held().iter().find(|held| held.id == event.id) {
            let obstacle = Some(held.reason.to_string());
            return vec![Case { monthly_premium: None, holdings: None, obstacle, ..self.case(cover, name) }];
        }
        let mut cases = vec![self.case_in(&life, cover, name)];
        let is_attached =
            |other: &&Cover<'_>| other.main_id() == Some(cover.id()) || cover.main_id() == Some(other.id());
        for other in self.present.covers().filter(is_attached) {
            let name = format!("{name} (cover {})", cover.id());
            let after = self.case_in(&life, other, &name);
            let before = self.case(other, &name);
            if other.is_layer_of(cover) || after.monthly_premium != before.monthly_premium {
                cases.push(after);
            }
        }
        cases
    }

    /// A layer that was emptied costs and holds nothing.
    fn case_in(&self, life: &Life<'_>, cover: &Cover<'_>, name: &str) -> Case {
        match life.cover(cover.id()) {
            Some(changed) => self.case(changed, name),
            None => Case {
                monthly_premium: Some(Cents::ZERO),
                holdings: Some(Balance::default()),
                ..self.case(cover, name)
            },
        }
    }

    pub fn resumption(&self, cover: &Cover<'_>) -> Vec<Case> {
        self.cases_after(Change::StandbyEnd, cover, "resumed")
    }

    pub fn tariff_change(&self, cover: &Cover<'_>, change: &TariffChange) -> Vec<Case> {
        let name = format!("change to {}", change.tariff);
        self.cases_after(Change::TariffChange(Box::new(change.clone())), cover, &name)
    }

    pub fn standby(&self, cover: &Cover<'_>, kind: StandbyKind, request: StandbyRequest, years: Age) -> Vec<Case> {
        let mut cases = self.cases_after(Change::StandbyStart(request), cover, &format!("{kind} standby"));
        let resting = self.present.covers().filter(|other| other.id() == cover.id() || other.is_layer_of(cover));
        for cover in resting.filter(|cover| cover.standby_terms().is_some() && !cover.lies_dormant()) {
            let price = exact_price(kind, cover.plan.terms, cover.age(), cover.net_without_discount(), years);
            if let Some(case) = cases.iter_mut().find(|case| case.cover == *cover.id()) {
                case.exact_monthly_premium = price.map(|price| Cents::of(price.gross / TWELVE));
            }
        }
        cases
    }

    /// All covers leave together, attached ones with their main cover, and are released on the next day.
    pub fn transfer(&self) -> Transfer {
        let main_covers = self.present.covers().filter(|cover| cover.main_id().is_none());
        let exits = main_covers.map(|cover| self.event(cover, Change::Exit(ExitReason::Transfer)));
        let history = self.history.with(exits);
        let mut life = self.fold(&history);
        let mut transfer = Transfer::default();
        life.run_to(day_after(self.at), &mut Context::observed(self.rules, Method::Mean, &mut transfer));
        transfer
    }
}
