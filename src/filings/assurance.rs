//! What a report says of itself: its checks against the closing, what it lacks, and how it is meant.

use std::ops::RangeInclusive;

use rust_decimal::{Decimal, dec};
use serde::Serialize;

use crate::base::money::{Cents, ratio};
use crate::closing::Figure;

/// A file that gives less or more of the closing's calculated claims is hardly that of the portfolio.
const PLAUSIBLE: RangeInclusive<Decimal> = dec!(0.5)..=dec!(1.5);

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "outcome", rename_all = "snake_case")]
pub enum Outcome {
    Passed,
    Failed,
    /// The two need not be equal.
    Compared,
    NotRun {
        because: &'static str,
    },
}

#[derive(Debug, Serialize)]
pub struct Check {
    pub name: String,
    pub report: Option<Figure>,
    pub closing: Option<Figure>,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Debug, Default, Serialize)]
pub struct Assurance {
    pub checks: Vec<Check>,
    /// What is missing, and what deserves a look.
    pub notes: Vec<String>,
    /// What holds for every report of its kind.
    pub remarks: Vec<String>,
    /// How the user's files were read.
    pub warnings: Vec<String>,
}

impl Assurance {
    pub fn check<T: Into<Figure> + PartialEq>(&mut self, name: impl Into<String>, report: T, closing: T) {
        let outcome = if report == closing { Outcome::Passed } else { Outcome::Failed };
        self.add_check(name.into(), report.into(), closing.into(), outcome);
    }

    pub fn compare<T: Into<Figure>>(&mut self, name: impl Into<String>, report: T, closing: T) {
        self.add_check(name.into(), report.into(), closing.into(), Outcome::Compared);
    }

    fn add_check(&mut self, name: String, report: Figure, closing: Figure, outcome: Outcome) {
        self.checks.push(Check { name, report: Some(report), closing: Some(closing), outcome });
    }

    pub fn skip(&mut self, name: impl Into<String>, because: &'static str) {
        self.checks.push(Check {
            name: name.into(),
            report: None,
            closing: None,
            outcome: Outcome::NotRun { because },
        });
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    pub fn remark(&mut self, text: impl Into<String>) {
        self.remarks.push(text.into());
    }

    /// The failed checks, each with both figures.
    pub fn failures(&self) -> Vec<String> {
        let failed = self.checks.iter().filter(|check| check.outcome == Outcome::Failed);
        let described = |check: &Check| {
            Some(format!("{}: {} against {} in the closing", check.name, check.report?, check.closing?))
        };
        failed.filter_map(described).collect()
    }
}

pub fn is_plausible(claims: Cents, calculated: Cents) -> bool {
    claims == calculated || ratio(claims.euros(), calculated.euros()).is_some_and(|share| PLAUSIBLE.contains(&share))
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(names: impl IntoIterator<Item: ToString>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| name.to_string()).collect();
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
