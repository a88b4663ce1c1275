//! The exact price of a standby of `k` years, and the flat rates that a portfolio's exact prices give.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, RoundingStrategy};
use serde::Serialize;

use super::rate;
use crate::base::calendar::Age;
use crate::base::money::{TWELVE, Tally, ratio};
use crate::cover::StandbyKind;
use crate::tariff::Terms;

/// A yearly price, before and after the standby's own loadings.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    pub net: Decimal,
    pub gross: Decimal,
}

/// For a cover of that age with the net premium `net`. Absent if the basis does not reach that far or has no
/// `extra_monthly` for a risk standby.
pub fn exact_price(kind: StandbyKind, terms: Terms<'_>, age: Age, net: Decimal, years: Age) -> Option<Price> {
    let (loadings, end) = (terms.basis.spec.standby.clone().unwrap_or_default(), age + years);
    if !terms.at(age).saves || end > terms.basis.last_age() {
        return None;
    }
    let crate::tariff::TermValues { discount, annuity } = terms.basis.term_values(age, end);
    let net = match kind {
        StandbyKind::Risk => {
            ratio(TWELVE * terms.scale(loadings.extra_monthly?) * terms.at(end).annuity * discount, annuity)?
        }
        _ => net - ratio(terms.claims_value(age) - terms.claims_value(end) * discount, annuity)?,
    };
    Some(Price { net, gross: (net + terms.scale(loadings.unit_cost)) / (Decimal::ONE - loadings.safety) })
}

/// Ratios of exact price to normal premium.
#[derive(Clone, Copy, Debug, Default)]
struct Ratios {
    count: u64,
    sum: Tally,
    highest: Option<Decimal>,
}

impl Ratios {
    fn of(price: Option<Decimal>, premium: Decimal) -> Self {
        let highest = price.filter(|_| premium > Decimal::ZERO).and_then(|price| ratio(price, premium));
        Self { count: highest.iter().len() as u64, sum: Tally::of(highest.unwrap_or_default()), highest }
    }

    fn merge(&mut self, other: Self) {
        *self = Self {
            count: self.count + other.count,
            sum: self.sum + other.sum,
            highest: self.highest.max(other.highest),
        };
    }

    fn mean(self) -> Option<Decimal> {
        ratio(self.sum.euros(), self.count.into()).map(rate)
    }
}

/// By age: full and risk on the gross premium, then both on the net premium.
#[derive(Debug, Default)]
pub struct Survey(BTreeMap<Age, [Ratios; 4]>);

#[derive(Debug, Serialize)]
pub struct AgeRates {
    pub age: Age,
    pub covers: u64,
    pub full_on_net: Option<Decimal>,
    pub risk_on_net: Option<Decimal>,
}

#[derive(Debug, Serialize)]
pub struct Rates {
    pub years: Age,
    pub covers: u64,
    pub full_mean: Decimal,
    pub risk_mean: Option<Decimal>,
    pub risk_highest: Option<Decimal>,
    pub ages: Vec<AgeRates>,
    pub basis: String,
}

impl Survey {
    pub fn add(&mut self, terms: Terms<'_>, age: Age, net: Decimal, years: Age) {
        let [full, risk] = [StandbyKind::Full, StandbyKind::Risk].map(|kind| exact_price(kind, terms, age, net, years));
        if full.is_some() {
            let ratios = [
                Ratios::of(full.map(|price| price.gross), terms.gross(age, net)),
                Ratios::of(risk.map(|price| price.gross), terms.new_gross(age)),
                Ratios::of(full.map(|price| price.net), net),
                Ratios::of(risk.map(|price| price.net), terms.exact_new_net(age)),
            ];
            self.merge(Self(BTreeMap::from([(age, ratios)])));
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (age, theirs) in other.0 {
            self.0.entry(age).or_default().iter_mut().zip(theirs).for_each(|(ours, theirs)| ours.merge(theirs));
        }
    }

    /// Absent if no cover was priced. `terms` give the loadings for the line to paste.
    pub fn rates(&self, terms: Terms<'_>, years: Age) -> Option<Rates> {
        let mut all = [Ratios::default(); 2];
        self.0.values().for_each(|ratios| all.iter_mut().zip(ratios).for_each(|(sum, ratios)| sum.merge(*ratios)));
        let (full_mean, risk_mean) = (all[0].mean()?, all[1].mean());
        let key = |name: &str, value: Option<Decimal>| value.map(|value| format!("{name} = {value}"));
        let percent = |rate: Decimal| {
            rate.round_dp_with_strategy(2, RoundingStrategy::AwayFromZero).clamp(Decimal::ZERO, Decimal::ONE)
        };
        let own = terms.basis.spec.standby.clone().unwrap_or_default();
        let keys = [
            key("full_rate", Some(percent(full_mean))),
            key("risk_rate", risk_mean.map(percent)),
            key("safety", Some(own.safety)),
            key("unit_cost", Some(own.unit_cost)),
            key("extra_monthly", own.extra_monthly),
        ];
        let of_age = |(&age, ratios): (_, &[Ratios; 4])| AgeRates {
            age,
            covers: ratios[0].count,
            full_on_net: ratios[2].mean(),
            risk_on_net: ratios[3].mean(),
        };
        Some(Rates {
            years,
            covers: all[0].count,
            full_mean,
            risk_mean,
            risk_highest: all[1].highest.map(rate),
            ages: self.0.iter().map(of_age).collect(),
            basis: format!("standby = {{ {} }}", keys.into_iter().flatten().collect::<Vec<_>>().join(", ")),
        })
    }
}
