//! The year-end closing. A [`Ledger`] sums what the fold reports; a [`Closing`] draws the statements from it.

mod actuals;
mod checks;
mod credit;
mod forms;
mod journal;
mod ledger;
mod movement;
mod recorder;
mod split;
mod statement;
mod stock;
mod surcharge;
#[cfg(test)]
mod tests;

pub use actuals::Actuals;
pub use checks::Check;
pub use credit::Credit;
pub use forms::{Figure, Forms, layout};
pub use journal::{Account, Accounts, Journal};
pub use ledger::Ledger;
pub use movement::{Movement, Movements};
pub use split::Part;
pub use statement::{Allocation, Statement};
pub use surcharge::Effect;

use serde::Serialize;

use crate::base::calendar::{Age, Year};
use crate::base::keyword::{By, Keyword};
use crate::base::money::{Cents, Tally, apportion};
use crate::base::names::TariffCode;
use crate::base::partition::Partitions;
use crate::cover::{Balance, Item};
use crate::tariff::{Rules, Segment};
use crate::valuation::{Provenance, top_up};

/// One tariff's calculated premiums of the year, part by part.
#[derive(Debug, Serialize)]
pub struct PremiumSplit {
    pub tariff: TariffCode,
    pub parts: By<Part, Cents>,
    pub premiums: Cents,
}

#[derive(Debug, Serialize)]
pub struct Closing {
    pub year: Year,
    #[serde(flatten)]
    pub provenance: Provenance,
    pub held: u64,
    pub persons: u64,
    pub covers: u64,
    pub top_up: Cents,
    pub balance_sheet_reserve: Cents,
    pub movement: Movements,
    pub reserve_by_age: Vec<(Age, Balance)>,
    pub premium_split: Vec<PremiumSplit>,
    pub direct_credit: Credit,
    pub statement: Statement,
    #[serde(skip)]
    pub forms: Forms,
    pub surcharge: Vec<Effect>,
    #[serde(skip)]
    pub journal: Journal,
    pub checks: Vec<Check>,
    /// What is missing, and what deserves a look.
    pub notes: Vec<String>,
}

impl Closing {
    /// `actuals` are the whole company's, so the ledger of some partitions is closed without them.
    pub fn new(ledger: &Ledger, actuals: Option<&Actuals>, rules: &Rules, accounts: &Accounts) -> Self {
        let whole = ledger.provenance.partitions == Partitions::ALL;
        let (actuals, year_rules) = (actuals.filter(|_| whole), rules.year(ledger.year).cloned().unwrap_or_default());
        let movement = Movements::of(ledger);
        let direct_credit = Credit::of(ledger, &year_rules);
        let (sheets, statement) = Statement::draw(ledger, &movement, &direct_credit, actuals);
        let total_reserve = movement.total.items[Item::Closing].total();
        let split = |tariff: &ledger::TariffLedger| {
            let parts: Vec<_> = tariff.parts.values().copied().collect();
            let premiums = parts.iter().copied().sum::<Tally>().cents();
            let rounded = apportion(premiums, &parts);
            PremiumSplit {
                tariff: tariff.code.clone(),
                parts: By::from_fn(|part: Part| rounded[part.index()]),
                premiums,
            }
        };
        let mut closing = Self {
            year: ledger.year,
            provenance: ledger.provenance.clone(),
            held: ledger.held,
            persons: ledger.persons,
            covers: ledger.covers,
            top_up: top_up(total_reserve),
            balance_sheet_reserve: total_reserve + top_up(total_reserve),
            reserve_by_age: ledger.reserve_by_age.iter().map(|(age, reserve)| (*age, *reserve)).collect(),
            premium_split: ledger.tariffs.iter().map(split).filter(|split| !split.premiums.is_zero()).collect(),
            forms: Forms::fill(&sheets, &ledger.stock, actuals),
            surcharge: surcharge::effects(ledger, &movement.total, &sheets, actuals, year_rules.net_return),
            journal: Journal::of_year(ledger.year, &movement.total, &sheets, accounts),
            checks: Vec::new(),
            notes: Vec::new(),
            movement,
            direct_credit,
            statement,
        };
        closing.checks = checks::run(&closing, ledger, accounts);
        closing.notes = closing.notes(actuals, year_rules.net_return.is_some());
        closing
    }

    fn notes(&self, actuals: Option<&Actuals>, has_net_return: bool) -> Vec<String> {
        let (year, mut notes) = (self.year, Vec::new());
        if self.provenance.partitions != Partitions::ALL {
            let partitions = self.provenance.partitions;
            return vec![format!(
                "This is the part of the partitions {partitions}, without actuals; `bestand merge closings` gives the whole."
            )];
        }
        match actuals {
            None => notes.push(format!(
                "years/{year}.toml has no [actuals]. Missing are the results of F.231 and F.233 to F.238, most of F.130, \
                 the allocation to the RfB and the ratios."
            )),
            Some(actuals) => {
                let silent = self.movement.segments.iter().filter(|part| !actuals.has(part.segment));
                notes.extend(silent.map(|part| format!("years/{year}.toml has no [actuals.{}], so its actuals count as 0.", part.segment)));
            }
        }
        if !has_net_return {
            notes.push(format!("years/{year}.toml has no net_return, so there is no direct credit and no investment income on the surcharge."));
        }
        if self.held > 0 {
            notes.push(format!("Held events left out: {}. `bestand check` lists them.", self.held));
        }
        if let Some(line) = &self.direct_credit.remedy {
            let shortfall = self.direct_credit.shortfall;
            notes.push(format!("The direct credit is {shortfall} short of § 150 VAG. This line in years/{year}.toml removes that: {line}"));
        } else if !self.direct_credit.shortfall.is_zero() {
            notes.push(format!(
                "The direct credit is {} short of § 150 VAG, and nobody is left to take it.",
                self.direct_credit.shortfall
            ));
        }
        for Allocation { segments, minimum, allocated } in
            self.statement.allocations.iter().filter(|row| row.allocated < row.minimum)
        {
            let names = segments.iter().map(|segment: &Segment| segment.name()).collect::<Vec<_>>().join(" and ");
            notes.push(format!(
                "The allocation to the RfB for {names} is {allocated}, below the minimum of {minimum} (§ 22 KVAV)."
            ));
        }
        notes
    }

    /// The failed checks, each with its difference.
    pub fn failures(&self) -> Vec<String> {
        self.checks.iter().filter_map(|check| Some(format!("{}: {}", check.name, check.failure.as_ref()?))).collect()
    }
}
