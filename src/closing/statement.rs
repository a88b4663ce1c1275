//! The gain decomposition in short: the surplus by source, its proof, and its use.

use serde::Serialize;

use super::actuals::Actuals;
use super::allocation::Allocation;
use super::forms::codes::FormRow;
use super::forms::terms::{IncomeLine, Sign};
use super::forms::{Sheets, rows, rules};
use crate::base::keyword::Keyword;
use crate::base::money::Cents;

struct Source {
    item: &'static str,
    row: FormRow,
    sign: Sign,
}

/// The rows of F.231 that add up to the surplus.
const SOURCES: [Source; 12] = [
    Source { item: "risk", row: rows::RISK_RESULT, sign: Sign::Plus },
    Source { item: "direct_acquisition", row: rows::DIRECT_ACQUISITION_RESULT, sign: Sign::Plus },
    Source { item: "indirect_acquisition", row: rows::INDIRECT_ACQUISITION_RESULT, sign: Sign::Plus },
    Source { item: "claims_handling", row: rows::CLAIMS_HANDLING_RESULT, sign: Sign::Plus },
    Source { item: "administration", row: rows::ADMINISTRATION_RESULT, sign: Sign::Plus },
    Source { item: "safety_loading", row: rows::SAFETY_LOADING, sign: Sign::Plus },
    Source { item: "pools", row: rows::POOL_RESULT, sign: Sign::Plus },
    Source { item: "interest", row: rows::INTEREST_RESULT, sign: Sign::Plus },
    Source { item: "other_investments", row: rows::OTHER_INVESTMENT_RESULT, sign: Sign::Plus },
    Source { item: "tariff_refunds", row: rows::TARIFF_REFUND_RESULT, sign: Sign::Plus },
    Source { item: "other", row: rows::OTHER_RESULT, sign: Sign::Plus },
    Source { item: "top_up", row: rows::TOP_UP, sign: Sign::Minus },
];

#[derive(Debug, Serialize)]
pub struct Line {
    pub item: &'static str,
    pub amount: Cents,
}

/// Without actuals, only the premiums are known.
#[derive(Debug, Serialize)]
pub struct Statement {
    pub earned_premiums: Cents,
    /// Zwischenergebnis 3.
    pub surplus: Option<Cents>,
    pub sources: Vec<Line>,
    /// Its last line is the surplus.
    pub income_statement: Vec<Line>,
    pub allocations: Vec<Allocation>,
    pub rfb_allocation: Option<Cents>,
    pub result: Option<Cents>,
}

impl Statement {
    pub(super) fn draw(
        sheets: &Sheets,
        earned_premiums: Cents,
        allocations: Vec<Allocation>,
        actuals: Option<&Actuals>,
    ) -> Self {
        Self {
            earned_premiums,
            surplus: sheets.total(rows::SURPLUS),
            sources: if actuals.is_some() { sources(sheets) } else { Vec::new() },
            income_statement: if actuals.is_some() { income_statement(sheets) } else { Vec::new() },
            allocations,
            rfb_allocation: sheets.total(rows::RFB_ALLOCATION),
            result: sheets.total(rows::RESULT_OF_THE_YEAR),
        }
    }

    pub(super) fn income(&self, wanted: IncomeLine) -> Option<Cents> {
        self.income_statement.iter().find(|line| line.item == wanted.name()).map(|line| line.amount)
    }
}

fn sources(sheets: &Sheets) -> Vec<Line> {
    let line = |source: &Source| {
        let amount = sheets.total(source.row)?.times(source.sign.factor());
        Some(Line { item: source.item, amount })
    };
    SOURCES.iter().filter_map(line).collect()
}

fn income_statement(sheets: &Sheets) -> Vec<Line> {
    let line = |line: IncomeLine| Some(Line { item: line.name(), amount: sheets.total(line)? });
    rules::income_lines().filter_map(line).collect()
}
