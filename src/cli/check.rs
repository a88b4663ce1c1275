//! `check`.

use anyhow::{Result, ensure};
use rust_decimal::Decimal;
use serde::Serialize;

use super::args::{Out, Reckoning};
use super::parse;
use super::session::Session;
use crate::base::calendar::Date;
use crate::base::limits;
use crate::base::money::Cents;
use crate::jobs::{Desk, Refused, Seal};
use crate::report::{Block, Document, pages, table};
use crate::store::Folder;
use crate::tariff::{self, Rules};
use crate::valuation::{Findings, Tolerance};

#[derive(clap::Args)]
pub struct Check {
    /// The day on which a basis counts as superseded [default: today]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    at: Option<Date>,
    /// The euros by which billed_premium and legacy_reserve may differ from ours
    #[arg(long, value_name = "EUROS", default_value = "0.01", value_parser = parse::euros(limits::AMOUNT))]
    tolerance: Decimal,
    /// Another tolerance for legacy_reserve; rounding a premium to cents can move a reserve by up to about 2
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::AMOUNT))]
    reserve_tolerance: Option<Decimal>,
    /// The most rows of each list
    #[arg(long, value_name = "N", default_value_t = 100)]
    limit: usize,
    /// Fail if an event is held or refused, a figure differs, or a sealed year's configuration was changed
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    out: Out,
}

#[derive(Default, Serialize)]
struct Report {
    tariffs: usize,
    warnings: Vec<String>,
    changed_since_sealing: Vec<String>,
    #[serde(flatten)]
    findings: Findings,
    refused_count: u64,
    refused: Vec<Refused>,
}

impl Check {
    pub fn run(self, session: &Session) -> Result<()> {
        let rules = &session.config()?.rules;
        let at = self.at.unwrap_or(session.today()?);
        let mut report =
            Report { tariffs: rules.tariffs.len(), warnings: tariff::warnings(rules, at), ..Report::default() };
        let store = &session.globals.store;
        let conclusion = if Folder::exists(store)? {
            session.at_desk("Checking", Reckoning::default(), |desk| self.check_store(desk, at, &mut report))?;
            report.figures()
        } else {
            Block::Text(format!("There is no store at {} yet.", store.display()))
        };
        session.show(&report, &report.document(rules).with(conclusion), &self.out.files)?;
        ensure!(report.is_clean() || !self.strict, "the check has findings, which --strict makes a failure");
        Ok(())
    }

    fn check_store(&self, desk: Desk<'_>, at: Date, report: &mut Report) -> Result<()> {
        let folder = &desk.store.folder;
        report.changed_since_sealing = Seal::changes(folder, desk.config, &Seal::years(folder)?)?;
        let premium = Cents::of(self.tolerance);
        let reserve = self.reserve_tolerance.map_or(premium, Cents::of);
        report.findings = desk.findings(at, Tolerance { premium, reserve }, self.limit)?;
        report.warnings.extend(report.findings.doubts.warnings());
        report.warnings.extend(desk.identity_warnings()?);
        report.refused_count = desk.snapshot()?.refused_count();
        report.refused = desk.refusals(self.limit)?;
        Ok(())
    }
}

impl Report {
    fn is_clean(&self) -> bool {
        self.findings.held_count == 0
            && self.findings.difference_count == 0
            && self.changed_since_sealing.is_empty()
            && self.refused_count == 0
    }

    fn document(&self, rules: &Rules) -> Document {
        let tariffs = self.tariffs;
        let bases: usize = rules.tariffs.iter().map(|tariff| tariff.bases.len()).sum();
        let years = rules.years.len();
        let subtitle = format!("The configuration loads. Tariffs: {tariffs}; bases: {bases}; years: {years}.");
        let mut document = Document::new("Check", subtitle);
        for warning in self.warnings.iter().chain(&self.changed_since_sealing) {
            document.add(Block::Warning(warning.clone()));
        }
        pages::add_findings(&mut document, &self.findings);
        document.with(table!("refused", "Refused, the latest last", row in &self.refused => {
            source: &row.source,
            reason: &row.reason,
        }))
    }

    fn figures(&self) -> Block {
        Block::figures([
            ("Held events", self.findings.held_count.into()),
            ("Refused", self.refused_count.into()),
            ("Figures compared with the administration system", self.findings.compared_count.into()),
            ("Of those, beyond the tolerance", self.findings.difference_count.into()),
            ("Covers on a superseded basis", self.findings.superseded_count.into()),
        ])
    }
}
