//! Limits on an increase (Limitierung), and what they cost the RfB.

use rayon::prelude::*;
use rust_decimal::Decimal;

use super::age_limits::tighter;
use crate::base::formula::Formula;
use crate::base::keyword::keywords;
use crate::base::money::{Cents, Tally};
use crate::cover::{Limit, Rise, SharedLimit};

/// Limits in euros a month and in percent whose cost is always shown.
const USUAL_EUROS: [i64; 6] = [0, 10, 25, 50, 75, 100];
const USUAL_PERCENT: [i64; 4] = [5, 10, 15, 20];
pub const USUAL_LIMIT_COUNT: usize = USUAL_EUROS.len() + USUAL_PERCENT.len();

/// A limit moves in steps of a cent, or of a hundredth of a percent.
const STEPS_PER_UNIT: i64 = 100;

keywords! {
    /// Which of the two limits a budget sets.
    LimitKind {
        Euros = "euros",
        Rate = "rate",
    }
}

impl LimitKind {
    /// `other` with this kind of limit at so many steps.
    fn set(self, other: Limit, steps: i64) -> Limit {
        match self {
            Self::Euros => Limit { max_increase: Some(Decimal::new(steps, 2)), ..other },
            Self::Rate => Limit { max_increase_rate: Some(Decimal::new(steps, 4).normalize()), ..other },
        }
    }

    /// Only this kind of limit, at so many euros or percent.
    fn alone(self, units: i64) -> Limit {
        self.set(Limit::default(), units * STEPS_PER_UNIT)
    }

    /// The loosest limit that a search tries, in steps.
    fn loosest(self) -> i64 {
        match self {
            Self::Euros => 100_000 * STEPS_PER_UNIT,
            Self::Rate => 1_000 * STEPS_PER_UNIT,
        }
    }
}

pub fn usual_limits() -> impl Iterator<Item = Limit> {
    let in_euros = USUAL_EUROS.into_iter().map(|euros| LimitKind::Euros.alone(euros));
    let in_percent = USUAL_PERCENT.into_iter().map(|percent| LimitKind::Rate.alone(percent));
    in_euros.chain(in_percent)
}

/// A cover's rise, with the limit that its age has whatever a budget sets.
#[derive(Clone, Copy)]
pub struct LimitedRise {
    pub(super) rise: Rise,
    pub(super) age_limit: Limit,
    /// Absent unless a limit in euros is shared out among layers.
    pub(super) layer: Option<Layer>,
}

#[derive(Clone, Copy)]
pub struct Layer {
    pub units: Decimal,
    pub all_units: Decimal,
}

impl LimitedRise {
    /// What this limit would cost, in place of all others.
    pub(super) fn cost_of(&self, limit: Limit) -> Decimal {
        let own_share = |max_increase| match self.layer {
            Some(Layer { units, all_units }) => SharedLimit { max_increase, units, total: all_units }.value(),
            None => max_increase,
        };
        self.rise.single_premium(Limit { max_increase: limit.max_increase.map(own_share), ..limit })
    }
}

fn cost(rises: &[LimitedRise], limit: Limit) -> Cents {
    let single_premiums = rises.par_iter().map(|rise| Tally::of(rise.cost_of(tighter(limit, rise.age_limit))));
    single_premiums.sum::<Tally>().cents()
}

/// The tightest limit of that kind, beside `other`, that costs no more than the budget. It is found by bisection.
pub fn tightest_limit(rises: &[LimitedRise], budget: Cents, kind: LimitKind, other: Limit) -> Result<Limit, String> {
    let is_affordable = |steps| cost(rises, kind.set(other, steps)) <= budget;
    let mut too_tight = -1;
    let mut affordable = kind.loosest();
    if !is_affordable(affordable) {
        let least = cost(rises, kind.set(other, affordable));
        return Err(format!("no limit costs as little as {budget}; the other limits alone cost {least}"));
    }
    while affordable - too_tight > 1 {
        let middle = (too_tight + affordable) / 2;
        if is_affordable(middle) {
            affordable = middle;
        } else {
            too_tight = middle;
        }
    }
    Ok(kind.set(other, affordable))
}
