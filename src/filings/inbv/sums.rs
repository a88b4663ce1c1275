//! The run-off of the closing's covers, by segment, line and technical interest.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::base::calendar::Year;
use crate::base::keyword::By;
use crate::base::money::Tally;
use crate::closing::{Depth, Part, split_premiums};
use crate::cover::{Context, Cover, Life, UnknownPlan};
use crate::filings::gathered::{self, Fold};
use crate::filings::kind::Kind;
use crate::review::project::{Assumptions, Due, Figure, Projector, Totals, YearSums};
use crate::tariff::{Line, Rules, Segment};

const YEARS: Year = 100;

/// The years after the closing: on its bases, without inflation, adjustments or direct credit.
pub struct Future {
    assumptions: Assumptions,
    rules: Rules,
}

impl Future {
    pub fn after(year: Year, rules: &Rules) -> Result<Self, String> {
        let assumptions = Assumptions {
            from: year,
            years: YEARS,
            lapse_factor: Decimal::ONE,
            mortality_factor: Decimal::ONE,
            net_return: None,
            claims_inflation: None,
        };
        Ok(Self { rules: assumptions.rules(rules)?, assumptions })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Key {
    pub segment: Segment,
    pub line: Line,
    pub interest: Decimal,
}

impl Key {
    fn of(cover: &Cover<'_>) -> Self {
        let tariff = cover.tariff();
        Self { segment: tariff.segment, line: tariff.line, interest: cover.interest() }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Expected {
    pub projected: YearSums,
    pub costs: Tally,
    pub safety: Tally,
}

#[derive(Serialize, Deserialize)]
pub struct Group {
    pub key: Key,
    /// From year 0, the closing's.
    pub years: Vec<Expected>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Sums {
    /// Sorted by their keys.
    pub(super) groups: Vec<Group>,
}

impl gathered::Sums for Sums {
    const KIND: Kind = Kind::Inbv;
    const DEPTH: Depth = Depth::Balances;

    fn merge(&mut self, other: Self) {
        for Group { key, years } in other.groups {
            for (ours, theirs) in self.years_of(key).iter_mut().zip(years) {
                ours.projected.merge(theirs.projected);
                ours.costs += theirs.costs;
                ours.safety += theirs.safety;
            }
        }
    }
}

impl Sums {
    pub fn add_person(&mut self, fold: Fold<'_, '_>, future: &Future) -> Result<(), UnknownPlan> {
        let Future { assumptions, rules } = future;
        let method = fold.method;
        let silent = &mut Context::silent(fold.rules, method);
        let past = fold.history().until(fold.at);
        let present = fold.run(None);
        for cover in present.covers() {
            let sums = &mut self.years_of(Key::of(cover))[0].projected;
            sums.figures[Figure::Covers] += Decimal::ONE;
            sums.reserve += cover.closed.unwrap_or_default().map(Tally::from);
        }
        if let Some(mut projector) = Projector::of(present.covers(), assumptions, self) {
            projector.run_off(Life::resume(present.save(assumptions.from, silent), &past, rules)?, rules, method);
        }
        Ok(())
    }

    fn years_of(&mut self, key: Key) -> &mut [Expected] {
        let place = self.groups.binary_search_by_key(&key, |group| group.key).unwrap_or_else(|place| {
            self.groups.insert(place, Group { key, years: vec![Expected::default(); YEARS as usize + 1] });
            place
        });
        &mut self.groups[place].years
    }
}

impl Totals for Sums {
    fn of(&mut self, cover: &Cover<'_>, place: usize) -> &mut YearSums {
        &mut self.years_of(Key::of(cover))[place + 1].projected
    }

    fn add_due(&mut self, cover: &Cover<'_>, place: usize, Due { months, premium, weight }: Due<'_>) {
        let mut parts = By::default();
        split_premiums(cover, months, premium, &mut parts);
        let costs: Tally = Part::COSTS.iter().map(|&part| parts[part]).sum();
        let expected = &mut self.years_of(Key::of(cover))[place + 1];
        expected.costs += weight * costs.euros();
        expected.safety += weight * parts[Part::Safety].euros();
    }
}
