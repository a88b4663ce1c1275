//! Single covers on one day.

use serde::Serialize;

use crate::base::calendar::{Age, Date};
use crate::base::money::Cents;
use crate::base::names::CoverId;
use crate::cover::{Balance, Context, History, Life, Method, Position, Status};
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
}

/// A person's covers in force on a day, and how many events up to that day are held.
pub fn positions<'a>(
    history: &'a History,
    day: Date,
    rules: &'a Rules,
    method: Method,
) -> (Vec<(&'a CoverId, Position)>, u64) {
    let cx = &mut Context::silent(rules, method);
    let life = Life::on(history, day, cx);
    let covers = life.covers().map(|cover| (cover.id(), cover.position(cx))).collect();
    let held = life.held().len() as u64;
    (covers, held)
}
