//! `check`.

use anyhow::{Result, ensure};
use rust_decimal::Decimal;
use serde::Serialize;

use super::Session;
use super::args::{self, Out, Reckoning};
use crate::base::calendar::Date;
use crate::base::limits;
use crate::base::money::Cents;
use crate::jobs::Refused;
use crate::jobs::package::Seal;
use crate::report::{Block, Document, pages, table};
use crate::store::Folder;
use crate::valuation::Findings;

#[derive(clap::Args)]
pub struct Check {
    /// The day on which a basis counts as superseded [default: today]
    #[arg(long, value_name = "DATE", value_parser = args::date)]
    at: Option<Date>,
    /// The euros by which billed_premium and legacy_reserve may differ from ours
    #[arg(long, value_name = "EUROS", default_value = "0.01", value_parser = args::euros(limits::AMOUNT))]
    tolerance: Decimal,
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
        let (config, has_store) = (session.config()?, Folder::exists(&session.globals.store));
        let at = self.at.unwrap_or(config.settings.today());
        let mut report = Report {
            tariffs: config.rules.tariffs.len(),
            warnings: crate::tariff::warnings(&config.rules, at),
            ..Report::default()
        };
        if has_store {
            session.at_desk("Checking", Reckoning::default(), |desk| {
                report.changed_since_sealing =
                    Seal::changes(&desk.store.folder, config, &Seal::years(&desk.store.folder))?;
                report.findings = desk.findings(at, Cents::of(self.tolerance), self.limit)?;
                (report.refused_count, report.refused) = (desk.snapshot()?.refused_count(), desk.refusals(self.limit)?);
                Ok(())
            })?;
        }
        let (bases, findings) =
            (config.rules.tariffs.iter().map(|tariff| tariff.bases.len()).sum::<usize>(), &report.findings);
        let mut document = Document::new(
            "Check",
            format!(
                "The configuration loads. Tariffs: {}; bases: {bases}; years: {}.",
                report.tariffs,
                config.rules.years.len()
            ),
        );
        report
            .warnings
            .iter()
            .chain(&report.changed_since_sealing)
            .for_each(|warning| document.add(Block::Warning(warning.clone())));
        pages::findings(findings).into_iter().for_each(|table| document.add(table));
        document.add(table!("refused", "Refused, the latest last", row in &report.refused => { source: &row.source, reason: &row.reason }));
        document.add(match has_store {
            false => Block::Text(format!("There is no store at {} yet.", session.globals.store.display())),
            true => Block::figures([
                ("Held events", findings.held_count.into()),
                ("Refused", report.refused_count.into()),
                ("Figures compared with the administration system", findings.compared_count.into()),
                ("Of those, beyond the tolerance", findings.difference_count.into()),
                ("Covers on a superseded basis", findings.superseded_count.into()),
            ]),
        });
        session.show(&report, &document, &self.out.files)?;
        let is_clean = findings.held_count + findings.difference_count + report.changed_since_sealing.len() == 0
            && report.refused_count == 0;
        ensure!(is_clean || !self.strict, "the check has findings, which --strict makes a failure");
        Ok(())
    }
}
