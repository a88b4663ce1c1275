//! A person on 31 December as an owned value, which can be written out and read back.

use std::convert::Infallible;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::person::PersonState;
use super::{Balance, Person, Plan};
use crate::base::calendar::{Date, Year};
use crate::base::names::TariffCode;
use crate::tariff::{Pricing, Rules, Sex, Terms};

/// Its balances are those of the method under which it was folded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedPerson {
    /// The year that was closed last. All events up to its end have happened.
    pub year: Year,
    pub(super) person: PersonState<NamedPlan>,
}

/// The basis is named by what its tariff file says, so other tariffs and bases may come and go.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct NamedPlan {
    pub tariff: TariffCode,
    pub valid_from: Date,
    pub sex: Option<Sex>,
    pub units: Decimal,
    pub pricing: Pricing,
    pub net: Decimal,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum UnknownPlan {
    #[error("a saved cover is on the basis of {valid_from} of tariff {tariff}, which is not configured")]
    Basis { tariff: TariffCode, valid_from: Date },
    #[error("a saved person has paid premiums in tariff {0}, which is not configured")]
    Tariff(TariffCode),
}

impl NamedPlan {
    fn of(plan: Plan<'_>) -> Self {
        Self {
            tariff: plan.tariff.code.clone(),
            valid_from: plan.spec().valid_from,
            sex: plan.spec().sex,
            units: plan.terms.units(),
            pricing: plan.terms.pricing,
            net: plan.net,
        }
    }

    fn find<'a>(&self, rules: &'a Rules) -> Option<Plan<'a>> {
        let tariff = rules.tariff(&self.tariff)?;
        let mut bases = tariff.bases.iter();
        let basis = bases.find(|basis| basis.spec.valid_from == self.valid_from && basis.spec.sex == self.sex)?;
        Some(Plan { tariff, terms: Terms::new(basis, self.units).priced(self.pricing), net: self.net })
    }
}

impl SavedPerson {
    /// `person` has closed `year`.
    pub(in crate::cover) fn new(year: Year, mut person: Person<'_>) -> Self {
        for cover in person.covers.iter_mut().filter(|cover| cover.in_force()) {
            // The next year begins from the closed balance.
            cover.begin = Balance::default();
        }
        let Ok(person) = with_plans(person, |plan| Ok::<_, Infallible>(NamedPlan::of(plan)));
        Self { year, person }
    }

    pub(in crate::cover) fn restore(self, rules: &Rules) -> Result<Person<'_>, UnknownPlan> {
        with_plans(self.person, |plan| {
            plan.find(rules).ok_or(UnknownPlan::Basis { tariff: plan.tariff, valid_from: plan.valid_from })
        })
    }
}

fn with_plans<P, Q, E>(person: PersonState<P>, convert: impl Fn(P) -> Result<Q, E>) -> Result<PersonState<Q>, E> {
    let covers = person.covers.into_iter().map(|cover| cover.with_plans(&convert));
    Ok(PersonState { covers: covers.collect::<Result<_, _>>()?, held: person.held, doubts: person.doubts })
}
