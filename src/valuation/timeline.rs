//! All that any valuation within one year needs of a person. The nightly view stores these.

use chrono::Datelike;

use crate::base::calendar::{Year, new_year, year_end};
use crate::base::names::CoverId;
use crate::cover::{Context, History, Life, Method, Position};
use crate::tariff::Rules;

/// The person from one day of the year until the next stretch begins.
#[derive(Debug, PartialEq)]
pub struct Stretch {
    pub first_day: u32,
    pub held: u64,
    pub covers: Vec<(CoverId, Position)>,
}

/// Stretches in their order. Before the first, the person has no cover and no held event.
#[derive(Debug)]
pub struct Timeline(pub Vec<Stretch>);

impl Timeline {
    pub fn of(history: &History, year: Year, rules: &Rules, method: Method) -> Self {
        let (cx, mut life) = (&mut Context::silent(rules, method), Life::new(history));
        let (mut stretches, mut next) = (Vec::<Stretch>::new(), Some(new_year(year)));
        while let Some(day) = next.filter(|day| *day <= year_end(year)) {
            life.run_to(day, cx);
            let covers: Vec<_> =
                life.positions(cx).into_iter().map(|(cover, position)| (cover.id().clone(), position)).collect();
            let held = life.held().len() as u64;
            let before = stretches.last().map_or((0, &[][..]), |last| (last.held, &last.covers[..]));
            if before != (held, &covers[..]) {
                stretches.push(Stretch { first_day: day.ordinal(), held, covers });
            }
            next = life.next_change(day);
        }
        Self(stretches)
    }
}
