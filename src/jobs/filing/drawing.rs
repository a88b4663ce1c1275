//! From sums to a finished report, whether one store or several parts gave them.

use anyhow::{Error, Result, anyhow, ensure};
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

use super::claims_folder::ClaimsFolder;
use super::inputs::Inputs;
use crate::base::calendar::Year;
use crate::closing::{Actuals, Closing, Ledger};
use crate::config::Config;
use crate::filings::gains::{ClaimsByTariff, Gains};
use crate::filings::inbv::CashFlows;
use crate::filings::increases::Increases;
use crate::filings::notes::Notes;
use crate::filings::quarter::Quarter;
use crate::filings::statistics::Statistics;
use crate::filings::transfer_values::TransferValues;
use crate::filings::{
    Assurance, Body, Filing, Gathered, Sums, gains, inbv, increases, notes, quarter, statistics, transfer_values,
};
use crate::jobs::statements::statements;

/// A report as its JSON has it.
#[derive(Serialize)]
pub struct Filed {
    #[serde(flatten)]
    pub filing: Filing,
    /// Only the report of some partitions has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) part: Option<Box<RawValue>>,
}

/// What `merge` needs of a part.
#[derive(Serialize, Deserialize)]
pub struct Part<G> {
    pub program_version: String,
    pub stream_sequence: Option<u64>,
    pub gathered: G,
}

pub struct Drawing<'a> {
    pub config: &'a Config,
    pub inputs: &'a Inputs,
    pub assurance: Assurance,
    /// See [`Valuation::stream_sequence`](crate::valuation::Valuation::stream_sequence).
    pub stream_sequence: Option<u64>,
}

impl<'a> Drawing<'a> {
    pub fn new(config: &'a Config, inputs: &'a Inputs) -> Self {
        Self { config, inputs, assurance: Assurance::default(), stream_sequence: None }
    }

    /// Before the fold, so that a faulty file does not cost one.
    pub fn claims_of(&mut self, year: Year) -> Result<ClaimsByTariff> {
        let Some(folder) = &self.inputs.claims else { return Ok(ClaimsByTariff::new()) };
        let tariffs = self.config.rules.tariffs.iter().map(|tariff| &tariff.code);
        let codes: Vec<_> = tariffs.chain(self.config.external.of(year).iter().map(|block| &block.code)).collect();
        let claims = ClaimsFolder::open(folder, &codes, year, &self.inputs.hints, &mut self.assurance)?;
        ensure!(!claims.files.is_empty(), "{} has no file CODE.csv of any tariff", folder.display());
        Ok(claims.totals(&mut self.assurance)?)
    }

    pub fn gains(mut self, gathered: &Gathered<gains::Sums>, claims: ClaimsByTariff) -> Result<Filed> {
        ensure!(
            gathered.is_whole_company() || claims.is_empty(),
            "the claims are the whole company's, so give --claims to `bestand merge reports`"
        );
        let closing = self.closing(&gathered.ledger)?;
        let actuals = self.actuals(gathered);
        let gains = Gains::draw(gathered, &closing, actuals, &self.config.rules, claims, &mut self.assurance);
        self.file(gathered, Body::Gains(gains.map_err(Error::msg)?))
    }

    pub fn quarter(mut self, gathered: &Gathered<quarter::Sums>) -> Result<Filed> {
        let quarter = Quarter::draw(gathered, &self.config.rules, &mut self.assurance);
        self.file(gathered, Body::Quarter(quarter))
    }

    pub fn notes(mut self, gathered: &Gathered<notes::Sums>) -> Result<Filed> {
        let closing = self.closing(&gathered.ledger)?;
        let notes = Notes::draw(gathered, &closing, self.actuals(gathered), &mut self.assurance);
        self.file(gathered, Body::Notes(Box::new(notes)))
    }

    pub fn increases(mut self, gathered: &Gathered<increases::Sums>) -> Result<Filed> {
        let increases = Increases::draw(gathered, &mut self.assurance);
        self.file(gathered, Body::Increases(increases))
    }

    pub fn statistics(mut self, gathered: &Gathered<statistics::Sums>) -> Result<Filed> {
        let statistics = Statistics::draw(gathered, &mut self.assurance);
        self.file(gathered, Body::Statistics(statistics))
    }

    pub fn transfer_values(mut self, gathered: &Gathered<transfer_values::Sums>) -> Result<Filed> {
        let values = TransferValues::draw(gathered, &self.config.rules, &mut self.assurance);
        self.file(gathered, Body::TransferValues(Box::new(values)))
    }

    pub fn inbv(mut self, gathered: &Gathered<inbv::Sums>) -> Result<Filed> {
        let ledger = &gathered.ledger;
        ensure_closes(ledger.year, &ledger.external.faults(ledger.year))?;
        let flows = CashFlows::draw(gathered, &mut self.assurance);
        self.file(gathered, Body::CashFlows(flows))
    }

    /// Those that the closing takes.
    pub fn actuals<S: Sums>(&self, gathered: &Gathered<S>) -> Option<&'a Actuals> {
        self.config.actuals.get(&gathered.ledger.year).filter(|_| gathered.is_whole_company())
    }

    fn closing(&self, ledger: &Ledger) -> Result<Closing> {
        let closing = statements(ledger, self.config);
        ensure_closes(ledger.year, &closing.failures())?;
        Ok(closing)
    }

    fn file<S: Sums>(self, gathered: &Gathered<S>, body: Body) -> Result<Filed> {
        let program_version = env!("CARGO_PKG_VERSION").to_owned();
        let part = Part { program_version, stream_sequence: self.stream_sequence, gathered };
        let part = if gathered.is_whole_company() { None } else { Some(to_raw_value(&part)?) };
        Ok(Filed { filing: self.checked(gathered, body)?, part })
    }

    pub fn checked<S: Sums>(self, gathered: &Gathered<S>, body: Body) -> Result<Filing> {
        Filing::new(gathered, body, self.assurance).map_err(|failures| {
            anyhow!("the report does not agree with the closing, so nothing was written:\n  {}", failures.join("\n  "))
        })
    }
}

fn ensure_closes(year: Year, failures: &[String]) -> Result<()> {
    ensure!(
        failures.is_empty(),
        "the closing of {year} fails its own checks, so no report rests on it:\n  {}",
        failures.join("\n  ")
    );
    Ok(())
}
