//! Flat standby rates: the mean ratio of exact price to normal premium over a portfolio.

use std::collections::BTreeMap;

use rust_decimal::{Decimal, RoundingStrategy};
use serde::Serialize;

use super::price::{exact_price, standby_loadings};
use crate::base::calendar::Age;
use crate::base::money::{Tally, ratio};
use crate::cover::StandbyKind;
use crate::review::rate::rate;
use crate::tariff::Terms;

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

/// Ratios of exact price to normal premium.
#[derive(Clone, Copy, Debug, Default)]
struct Ratios {
    count: u64,
    sum: Tally,
    highest: Option<Decimal>,
}

impl Ratios {
    /// A cover without a premium has no ratio, and does not count.
    fn add(&mut self, price: Decimal, premium: Decimal) {
        if premium > Decimal::ZERO
            && let Some(share) = ratio(price, premium)
        {
            self.merge(Self { count: 1, sum: Tally::of(share), highest: Some(share) });
        }
    }

    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.highest = self.highest.max(other.highest);
    }

    fn mean(self) -> Option<Decimal> {
        ratio(self.sum.euros(), self.count.into()).map(rate)
    }
}

/// A full standby is set against the cover's own premium, and a risk standby against that of new business.
#[derive(Clone, Copy, Debug, Default)]
struct Group {
    full_on_gross: Ratios,
    risk_on_gross: Ratios,
    full_on_net: Ratios,
    risk_on_net: Ratios,
}

impl Group {
    fn merge(&mut self, other: Self) {
        self.full_on_gross.merge(other.full_on_gross);
        self.risk_on_gross.merge(other.risk_on_gross);
        self.full_on_net.merge(other.full_on_net);
        self.risk_on_net.merge(other.risk_on_net);
    }

    fn rates(&self, age: Age) -> AgeRates {
        AgeRates {
            age,
            covers: self.full_on_gross.count,
            full_on_net: self.full_on_net.mean(),
            risk_on_net: self.risk_on_net.mean(),
        }
    }
}

/// The ratios of some covers.
#[derive(Debug, Default)]
pub struct Survey {
    ages: BTreeMap<Age, Group>,
}

impl Survey {
    pub fn add(&mut self, terms: Terms<'_>, age: Age, net: Decimal, years: Age) {
        let Some(full) = exact_price(StandbyKind::Full, terms, age, net, years) else { return };
        let group = self.ages.entry(age).or_default();
        group.full_on_gross.add(full.gross, terms.gross(age, net));
        group.full_on_net.add(full.net, net);
        if let Some(risk) = exact_price(StandbyKind::Risk, terms, age, net, years) {
            group.risk_on_gross.add(risk.gross, terms.new_gross(age));
            group.risk_on_net.add(risk.net, terms.exact_new_net(age));
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (age, group) in other.ages {
            self.ages.entry(age).or_default().merge(group);
        }
    }

    /// Absent if no cover was priced. `terms` give the loadings for the line to paste.
    pub fn rates(&self, terms: Terms<'_>, years: Age) -> Option<Rates> {
        let mut all = Group::default();
        for group in self.ages.values() {
            all.merge(*group);
        }
        let full_mean = all.full_on_gross.mean()?;
        let risk_mean = all.risk_on_gross.mean();
        Some(Rates {
            years,
            covers: all.full_on_gross.count,
            full_mean,
            risk_mean,
            risk_highest: all.risk_on_gross.highest.map(rate),
            ages: self.ages.iter().map(|(age, group)| group.rates(*age)).collect(),
            basis: line_to_paste(terms, full_mean, risk_mean),
        })
    }
}

/// A mean rounded up to a whole percent, between 0 and 100 %.
fn flat_rate(mean: Decimal) -> Decimal {
    mean.round_dp_with_strategy(2, RoundingStrategy::AwayFromZero).clamp(Decimal::ZERO, Decimal::ONE)
}

fn line_to_paste(terms: Terms<'_>, full_mean: Decimal, risk_mean: Option<Decimal>) -> String {
    let loadings = standby_loadings(terms);
    let mut keys = vec![format!("full_rate = {}", flat_rate(full_mean))];
    if let Some(risk_mean) = risk_mean {
        keys.push(format!("risk_rate = {}", flat_rate(risk_mean)));
    }
    keys.push(format!("safety = {}", loadings.safety));
    keys.push(format!("unit_cost = {}", loadings.unit_cost));
    if let Some(extra_monthly) = loadings.extra_monthly {
        keys.push(format!("extra_monthly = {extra_monthly}"));
    }
    format!("standby = {{ {} }}", keys.join(", "))
}
