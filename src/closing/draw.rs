//! Draws a [`Closing`] from a ledger.

use super::accounts::Accounts;
use super::actuals::Actuals;
use super::credit::Credit;
use super::external::ExternalBlock;
use super::findings::{self, Accounting};
use super::forms::{Forms, Sheets};
use super::journal::Journal;
use super::ledger::{Ledger, TariffLedger};
use super::legacy::LegacyDifference;
use super::movement::Movements;
use super::statement::Statement;
use super::year_end::{Closing, PremiumSplit};
use super::{allocation, checks, notes, portfolio, surcharge};
use crate::base::keyword::Occasional;
use crate::base::partition::Partitions;
use crate::cover::Item;
use crate::tariff::Rules;
use crate::valuation::top_up;

impl Closing {
    /// `actuals` and the external blocks are the whole company's, so the ledger of some partitions is closed without
    /// them, and only judges them.
    pub fn new(ledger: &Ledger, actuals: Option<&Actuals>, rules: &Rules, accounts: &Accounts) -> Self {
        let is_whole_company = ledger.provenance.partitions == Partitions::ALL;
        let reversal = Journal::reversing_accruals(ledger.year, &Movements::of(ledger).total, accounts);
        let with_blocks = is_whole_company.then(|| ledger.with_blocks());
        let ledger = with_blocks.as_ref().unwrap_or(ledger);
        let company_actuals = actuals;
        let actuals = company_actuals.filter(|_| is_whole_company);
        // A year without a file has declared nothing.
        let declared = rules.year(ledger.year).cloned().unwrap_or_default();
        let movement = Movements::of(ledger);
        let direct_credit = Credit::of(ledger, &declared);
        let mut portfolio = portfolio::figures(ledger, &movement, &direct_credit, actuals);
        let allocations = match actuals {
            Some(actuals) => allocation::allocate(&mut portfolio, actuals),
            None => Vec::new(),
        };
        let sheets = Sheets::evaluate(&portfolio, actuals);
        // A part's own sheets lack the actuals that it judges.
        let is_part_with_actuals = actuals.is_none() && company_actuals.is_some();
        let with_actuals = is_part_with_actuals.then(|| Sheets::evaluate(&portfolio, company_actuals));
        let judged = with_actuals.as_ref().unwrap_or(&sheets);
        let accounting = company_actuals.map(|actuals| Accounting { actuals, sheets: judged });
        let earned_premiums = portfolio::earned_premiums(ledger, actuals).values().copied().sum();
        let reserve = movement.total.items[Item::Closing].total();
        let mut closing = Self {
            year: ledger.year,
            provenance: ledger.provenance.clone(),
            held: ledger.held,
            persons: ledger.persons,
            covers: ledger.covers,
            top_up: top_up(reserve),
            balance_sheet_reserve: reserve + top_up(reserve),
            external: if is_whole_company { ledger.external.summaries() } else { Vec::new() },
            reserve_by_age: ledger.reserve_by_age.clone(),
            premium_split: ledger.tariffs.iter().map(premium_split).filter(|split| is_shown(split, ledger)).collect(),
            statement: Statement::draw(&sheets, earned_premiums, allocations, actuals),
            forms: Forms::fill(&sheets, &ledger.stock, actuals),
            surcharge: surcharge::effects(ledger, &movement.total, &sheets, actuals, declared.net_return),
            journal: Journal::of_year(ledger.year, &movement.total, &sheets, accounts),
            checks: Vec::new(),
            findings: findings::of(ledger, rules, accounting),
            named: ledger.legacy.largest.clone().filter(LegacyDifference::has_names),
            notes: Vec::new(),
            movement,
            direct_credit,
            reversal,
            sheets,
        };
        closing.checks = checks::run(&closing, ledger, accounts);
        closing.checks.extend(checks::of_blocks(ledger));
        closing.notes = notes::on(&closing, actuals, &declared, &ledger.external);
        closing
    }
}

fn premium_split(tariff: &TariffLedger) -> PremiumSplit {
    PremiumSplit { tariff: tariff.code.clone(), parts: tariff.rounded_parts(), premiums: tariff.premiums() }
}

/// Premiums of 0 are left out, unless they are a block's parts that cancel out, or the reserve has paid them.
fn is_shown(split: &PremiumSplit, ledger: &Ledger) -> bool {
    let is_block = ExternalBlock::find(&ledger.external.declared, &split.tariff).is_some();
    let has_telling_part =
        split.parts.iter().any(|(part, amount)| !amount.is_zero() && (is_block || part.is_occasional()));
    !split.premiums.is_zero() || has_telling_part
}
