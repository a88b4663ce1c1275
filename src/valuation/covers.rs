//! Single covers on one day.

use serde::Serialize;

use crate::base::calendar::{Age, Date};
use crate::base::money::Cents;
use crate::base::names::PersonId;
use crate::cover::{Balance, Context, Cover, CoverPosition, History, Life, Method, Omission, Position, Status};
use crate::tariff::Rules;

/// One cover on one day: a row of the per-cover file.
#[derive(Clone, Debug, Serialize)]
pub struct CoverRow<'a> {
    pub person: &'a str,
    pub cover: &'a str,
    pub tariff: &'a str,
    pub status: Status,
    pub age: Age,
    pub monthly_premium: Cents,
    pub monthly_surcharge: Cents,
    #[serde(flatten)]
    pub reserve: Balance,
    pub total_reserve: Cents,
}

impl<'a> CoverRow<'a> {
    pub fn new(person: &'a str, cover: &'a str, position: &Position, day: Date, rules: &'a Rules) -> Self {
        let reserve = position.balance_on(day);
        Self {
            person,
            cover,
            tariff: rules.tariffs[position.tariff].code.as_str(),
            status: position.status,
            age: position.age,
            monthly_premium: position.payable,
            monthly_surcharge: position.surcharge,
            reserve,
            total_reserve: reserve.total(),
        }
    }

    /// On the 31 December that the cover has closed, with the premium of that day.
    pub fn of_closed(person: &'a str, cover: &'a Cover<'_>, payable: Cents, surcharge: Cents) -> Self {
        let reserve = cover.closed.unwrap_or_default();
        Self {
            person,
            cover: cover.id().as_str(),
            tariff: cover.tariff().code.as_str(),
            status: cover.status(),
            age: cover.age(),
            monthly_premium: payable,
            monthly_surcharge: surcharge,
            reserve,
            total_reserve: reserve.total(),
        }
    }
}

/// A person on one day.
#[derive(Debug, PartialEq)]
pub struct Positions {
    /// Those in force.
    pub covers: Vec<CoverPosition>,
    /// How many events up to that day are held.
    pub held: u64,
    /// One for each cover that they keep out.
    pub left_out: Vec<Omission>,
}

impl Positions {
    pub fn on(history: &History, day: Date, rules: &Rules, method: Method) -> Self {
        let cx = &mut Context::silent(rules, method);
        Self::of(Life::on(history, day, cx), day, cx)
    }

    /// Absent if the life [misses its past](Life::misses_its_past).
    pub fn after<'a>(mut life: Life<'a>, day: Date, rules: &'a Rules, method: Method) -> Option<Self> {
        let cx = &mut Context::silent(rules, method);
        life.run_to(day, cx);
        (!life.misses_its_past()).then(|| Self::of(life, day, cx))
    }

    /// `day` is the one that they were taken on.
    pub fn rows<'a>(&'a self, person: &'a PersonId, day: Date, rules: &'a Rules) -> Vec<CoverRow<'a>> {
        let row = |entry: &'a CoverPosition| {
            CoverRow::new(person.as_str(), entry.cover.as_str(), &entry.position, day, rules)
        };
        self.covers.iter().map(row).collect()
    }

    pub(super) fn of<'a>(life: Life<'a>, day: Date, cx: &mut Context<'a, '_>) -> Self {
        Self { held: life.held().len() as u64, left_out: life.left_out(day), covers: life.into_positions(cx) }
    }
}
