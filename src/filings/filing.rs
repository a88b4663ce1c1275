//! A finished report.

use chrono::Datelike;
use serde::Serialize;

use super::assurance::Assurance;
use super::gains::Gains;
use super::gathered::{Gathered, Origin, Sums};
use super::inbv::CashFlows;
use super::increases::Increases;
use super::kind::Kind;
use super::notes::Notes;
use super::quarter::Quarter;
use super::statistics::Statistics;
use super::transfer_values::TransferValues;
use super::trustee::Trustee;
use crate::base::calendar::{Date, Year, is_year_end};
use crate::base::money::Tally;
use crate::cover::Item;
use crate::valuation::Provenance;

#[derive(Serialize)]
#[serde(untagged)]
pub enum Body {
    Gains(Gains),
    Quarter(Quarter),
    Notes(Box<Notes>),
    Increases(Increases),
    Statistics(Statistics),
    Trustee(Trustee),
    TransferValues(Box<TransferValues>),
    CashFlows(CashFlows),
}

#[derive(Serialize)]
pub struct Filing {
    pub report: Kind,
    pub year: Year,
    pub at: Date,
    #[serde(flatten)]
    pub provenance: Provenance,
    /// It has the log position and the configuration of the year's seal.
    pub sealed: bool,
    pub held: u64,
    #[serde(flatten)]
    pub assurance: Assurance,
    #[serde(flatten)]
    pub body: Body,
}

impl Filing {
    /// Fails with the checks that do not hold. Against a seal of earlier rules, those become notes.
    pub fn new<S: Sums>(gathered: &Gathered<S>, body: Body, mut assurance: Assurance) -> Result<Self, Vec<String>> {
        let year = gathered.at.year();
        let sealed = gathered.origin != Origin::Fold;
        if sealed && is_year_end(gathered.at) {
            check_against_seal(gathered, &mut assurance);
        }
        let failures = assurance.failures();
        if !failures.is_empty() {
            if gathered.origin != Origin::SealOfEarlierRules {
                return Err(failures);
            }
            assurance.note(format!(
                "{year} was sealed under earlier rules, and today's give other figures. The checks show where."
            ));
        }
        assurance.notes.splice(..0, general_notes(gathered));
        let provenance = gathered.ledger.provenance.clone();
        let held = gathered.census.held;
        Ok(Self { report: S::KIND, year, at: gathered.at, provenance, sealed, held, assurance, body })
    }
}

fn check_against_seal<S>(gathered: &Gathered<S>, assurance: &mut Assurance) {
    let Gathered { ledger, census, .. } = gathered;
    let reserve: Tally = ledger.tariffs.iter().map(|tariff| tariff.items[Item::Closing].total()).sum();
    assurance.check("The covers are those that were sealed", census.covers as i64, ledger.covers as i64);
    assurance.check("Their reserve is the sealed one", census.reserve.total(), reserve.cents());
}

fn general_notes<S: Sums>(gathered: &Gathered<S>) -> Vec<String> {
    let mut notes = Vec::new();
    let partitions = gathered.ledger.provenance.partitions;
    if !gathered.is_whole_company() && S::KIND != Kind::Trustee {
        notes.push(format!(
            "This is the part of the partitions {partitions}, without actuals and external blocks; \
             `bestand merge reports` gives the whole from the parts' JSON files."
        ));
    }
    if gathered.census.held > 0 {
        notes.push(format!("Held events left out: {}. `bestand check` lists them.", gathered.census.held));
    }
    notes
}
