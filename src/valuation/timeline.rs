//! All that any valuation within one year needs of a person. The nightly view stores these.

use chrono::Datelike;

use crate::base::calendar::{Year, new_year, year_end};
use crate::base::names::CoverId;
use crate::cover::{Context, History, Life, Method, Position};
use crate::tariff::Rules;

/// The person from one day of the year until the next stretch begins.
#[derive(Debug, PartialEq)]
pub struct Stretch<'a> {
    pub first_day: u32,
    pub held: u64,
    pub covers: Vec<(&'a CoverId, Position)>,
}

/// Stretches in their order. Before the first, the person has no cover and no held event.
#[derive(Debug)]
pub struct Timeline<'a>(pub Vec<Stretch<'a>>);

impl<'a> Timeline<'a> {
    pub fn of(history: &'a History, year: Year, rules: &'a Rules, method: Method) -> Self {
        let cx = &mut Context::silent(rules, method);
        let mut life = Life::new(history);
        let mut stretches = Vec::new();
        let mut next_day = Some(new_year(year));
        while let Some(day) = next_day
            && day <= year_end(year)
        {
            life.run_to(day, cx);
            let stretch = Stretch {
                first_day: day.ordinal(),
                held: life.held().len() as u64,
                covers: life.covers().map(|cover| (cover.id(), cover.position(cx))).collect(),
            };
            if stretch.differs_from(stretches.last()) {
                stretches.push(stretch);
            }
            next_day = life.next_change(day);
        }
        Self(stretches)
    }
}

impl Stretch<'_> {
    fn differs_from(&self, previous: Option<&Self>) -> bool {
        match previous {
            Some(previous) => self.held != previous.held || self.covers != previous.covers,
            None => self.held > 0 || !self.covers.is_empty(),
        }
    }
}
