//! Evaluates the rules for each segment.

use std::collections::BTreeMap;

use super::openness::is_open;
use super::rules::{RULES, rule_of};
use super::terms::{Calculated, Operand, SheetRow, Term};
use crate::base::keyword::{By, Keyword};
use crate::base::money::Cents;
use crate::closing::Actuals;
use crate::tariff::Segment;

/// What the calculation gives the forms. A figure is absent while it is not known.
pub type Portfolio = By<Calculated, Option<By<Segment, Cents>>>;

/// One segment's rows. An amount is absent if it needs actuals that are missing.
type Amounts = BTreeMap<SheetRow, Option<Cents>>;

/// Every row for every segment.
#[derive(Debug)]
pub struct Sheets(By<Segment, Amounts>);

impl Sheets {
    pub fn evaluate(portfolio: &Portfolio, actuals: Option<&Actuals>) -> Self {
        Self(By::from_fn(|segment| Evaluation { segment, portfolio, actuals, known: Amounts::new() }.all_rows()))
    }

    /// Absent if the row needs actuals that are missing.
    pub fn sum(&self, row: impl Into<SheetRow>, segments: &[Segment]) -> Option<Cents> {
        let row = row.into();
        segments.iter().map(|&segment| *self.0[segment].get(&row)?).sum()
    }

    pub fn total(&self, row: impl Into<SheetRow>) -> Option<Cents> {
        self.sum(row, Segment::ALL)
    }
}

struct Evaluation<'a> {
    segment: Segment,
    portfolio: &'a Portfolio,
    actuals: Option<&'a Actuals>,
    known: Amounts,
}

impl Evaluation<'_> {
    fn all_rows(mut self) -> Amounts {
        for rule in RULES.iter() {
            self.row(rule.row);
        }
        self.known
    }

    fn row(&mut self, row: SheetRow) -> Option<Cents> {
        if let Some(known) = self.known.get(&row) {
            return *known;
        }
        let amount = if is_open(self.segment, row) {
            rule_of(row)?.terms.iter().map(|&term| self.term(term)).sum()
        } else {
            Some(Cents::ZERO)
        };
        self.known.insert(row, amount);
        amount
    }

    fn term(&mut self, term: Term) -> Option<Cents> {
        let amount = match term.operand {
            Operand::Row(row) => self.row(row)?,
            Operand::Calculated(figure) => self.portfolio[figure].as_ref()?[self.segment],
            // A key that the year's file leaves out is 0.
            Operand::Actual(key) => self.actuals?.get(self.segment, key).unwrap_or(Cents::ZERO),
        };
        Some(amount.times(term.sign.factor()))
    }
}
