//! A tariff's table by age, and what a change would give an insured person. Nothing is stored.

use rust_decimal::Decimal;
use serde::Serialize;

use super::standby::exact_price;
use crate::base::calendar::{Age, Date, day_after};
use crate::base::keyword::Keyword;
use crate::base::limits;
use crate::base::money::{Cents, TWELVE, ratio, round};
use crate::base::names::{CoverId, PersonId, TariffCode};
use crate::cover::{
    Balance, Change, Context, Cover, Event, ExitReason, History, Life, Method, Observer, StandbyKind, StandbyRequest,
    Step, TariffChange,
};
use crate::tariff::{Rules, Tariff, Terms};

/// New business at one age. The five parts add up to the gross premium, but for rounding.
#[derive(Debug, Serialize)]
pub struct AgeQuote {
    pub age: Age,
    pub annuity: Option<Decimal>,
    pub claims_value: Option<Cents>,
    pub claims: Cents,
    pub savings: Cents,
    pub zillmer_premium: Cents,
    pub unit_costs: Cents,
    pub proportional_loadings: Cents,
    pub net_premium: Cents,
    pub gross_premium: Cents,
    pub monthly_premium: Cents,
}

#[derive(Debug, Serialize)]
pub struct TariffQuote {
    pub tariff: TariffCode,
    pub name: String,
    pub basis: String,
    pub interest: Decimal,
    pub units: Decimal,
    pub ages: Vec<AgeQuote>,
}

impl TariffQuote {
    pub fn new(tariff: &Tariff, terms: Terms<'_>) -> Self {
        let quote = |age| {
            let (values, net) = (terms.at(age), terms.new_net(age));
            let (gross, zillmer) =
                (terms.gross(age, net), ratio(terms.zillmer_amount(age), values.annuity).unwrap_or_default());
            AgeQuote {
                age,
                annuity: values.saves.then(|| round(values.annuity, 4)),
                claims_value: values.saves.then(|| Cents::of(terms.claims_value(age))),
                claims: Cents::of(terms.scale(values.claim - values.relief)),
                savings: Cents::of(net - zillmer - terms.claim(age)),
                zillmer_premium: Cents::of(zillmer),
                unit_costs: Cents::of(terms.scale(values.costs + values.relief)),
                proportional_loadings: Cents::of(gross * (Decimal::ONE - values.retained)),
                net_premium: Cents::of(net),
                gross_premium: Cents::of(gross),
                monthly_premium: terms.new_monthly(age),
            }
        };
        let ages =
            (0..=terms.basis.last_age().min(limits::AGE)).filter(|&age| terms.at(age).insurable).map(quote).collect();
        Self {
            tariff: tariff.code.clone(),
            name: tariff.name.clone(),
            basis: terms.basis.label(),
            interest: terms.basis.spec.interest,
            units: terms.units(),
            ages,
        }
    }
}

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
#[derive(Debug, Default, Serialize)]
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

/// It comes after the day's real events, and its id is none that input accepts.
fn trial(cover: &CoverId, day: Date, change: Change) -> Event {
    Event { seq: i64::MAX, ..Event::trial(format!("\0{cover}").into(), cover.clone(), day, change) }
}

fn case(cover: &Cover<'_>, name: String, rules: &Rules) -> Case {
    Case {
        cover: cover.id().clone(),
        case: name,
        tariff: cover.tariff().code.clone(),
        monthly_premium: Some(cover.premium(rules).payable),
        exact_monthly_premium: None,
        holdings: Some(cover.holdings().map(Cents::of)),
        obstacle: None,
    }
}

impl PersonQuote {
    pub fn new(history: &History, at: Date, questions: &Questions, rules: &Rules) -> Result<Self, String> {
        let history = history.until(at);
        let life = Life::on(&history, at, &mut Context::silent(rules, Method::Mean));
        let asked = |cover: &&Cover<'_>| questions.cover.as_ref().is_none_or(|id| cover.id() == id);
        let mut covers: Vec<_> = life.covers().filter(asked).collect();
        if let Some(change) = &questions.change {
            let line =
                rules.tariff(&change.tariff).ok_or_else(|| format!("tariff {} is not configured", change.tariff))?.line;
            if covers.len() > 1 {
                covers.retain(|cover| cover.tariff().line == line && !change.from_covers.contains(cover.id()));
            }
        }
        if covers.is_empty() {
            return Err(format!("person {} has no such cover in force on {at}", history.person));
        }
        let what_if = |cover: &Cover<'_>, name: String, change| {
            let event = trial(cover.id(), at, change);
            let history = history.with([event.clone()]);
            let life = Life::on(&history, at, &mut Context::silent(rules, Method::Mean));
            let obstacle = life.held().iter().find(|held| held.id == event.id).map(|held| held.reason.to_string());
            match life.covers().find(|changed| changed.id() == cover.id()).filter(|_| obstacle.is_none()) {
                Some(changed) => case(changed, name, rules),
                None => Case { monthly_premium: None, holdings: None, obstacle, ..case(cover, name, rules) },
            }
        };
        let mut cases = Vec::new();
        for cover in covers {
            cases.push(case(cover, "as it is".to_owned(), rules));
            if let Some(change) = &questions.change {
                cases.push(what_if(
                    cover,
                    format!("change to {}", change.tariff),
                    Change::TariffChange(Box::new(change.clone())),
                ));
            }
            let kinds = [(StandbyKind::Full, StandbyRequest::Full), (StandbyKind::Risk, StandbyRequest::Risk)];
            for ((kind, request), years) in kinds.into_iter().filter_map(|kind| Some((kind, questions.standby_years?)))
            {
                let price = exact_price(kind, cover.plan.terms, cover.age(), cover.plan.net, years)
                    .filter(|_| cover.standby_terms().is_some());
                let flat = what_if(cover, format!("{} standby", kind.name()), Change::StandbyStart(request));
                cases.push(Case { exact_monthly_premium: price.map(|price| Cents::of(price.gross / TWELVE)), ..flat });
            }
        }
        let transfer = questions.transfer.then(|| {
            let mut transfer = Transfer::default();
            let leaving =
                history.with(life.covers().map(|cover| trial(cover.id(), at, Change::Exit(ExitReason::Transfer))));
            let mut life = Life::on(&leaving, at, &mut Context::silent(rules, Method::Mean));
            life.run_to(day_after(at), &mut Context::observed(rules, Method::Mean, &mut transfer));
            transfer
        });
        Ok(Self { person: history.person.clone(), at, cases, transfer })
    }
}
