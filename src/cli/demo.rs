//! `demo`: everything from a synthetic portfolio to its closing, without a server.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde_json::json;

use super::Session;
use super::args::Reckoning;
use super::intake::Generate;
use crate::base::calendar::{Year, year_end};
use crate::config::{starter_files, write_files};
use crate::input::{Hints, Source};
use crate::jobs::close::statements;
use crate::jobs::import::import;
use crate::report::{Block, pages};
use crate::store::{Absent, Replacement, Store, Writer};
use crate::synthetic::{actuals_section, claims_file};
use crate::system::files::{self, Keeping};

/// Marks a folder whose files the next demo may replace.
const MARK: &str = ".bestand-demo";
const PARTS: [&str; 5] = ["config", "data", "events.jsonl", "claims.csv", "closing"];
const REVIEWED_TARIFF: &str = "KOMPAKT";

#[derive(clap::Args)]
pub struct Demo {
    /// The folder for its configuration, store and closing
    #[arg(long, value_name = "DIR", default_value = "demo")]
    out: PathBuf,
    /// How many persons
    #[arg(long, value_name = "N", default_value_t = 20_000, value_parser = clap::value_parser!(u64).range(1..=1_000_000_000))]
    persons: u64,
}

impl Demo {
    pub fn run(self, session: &Session) -> Result<()> {
        let [config, store, events, claims, closing] = PARTS.map(|part| self.out.join(part));
        if let Some(taken) = [&config, &store, &events, &claims, &closing].into_iter().find(|path| path.exists()) {
            ensure!(
                self.out.join(MARK).exists(),
                "{} exists and is not a demo's; choose another folder with --out",
                taken.display()
            );
            if store.exists() {
                // Fails if a service holds the old demo's store.
                drop(Replacement::begin(&store)?);
            }
            [&config, &store, &closing]
                .into_iter()
                .filter(|folder| folder.exists())
                .try_for_each(fs::remove_dir_all)?;
        }
        files::write(&self.out.join(MARK), b"", Keeping::Output)?;
        write_files(&config, starter_files())?;

        let first = session.moved_to(config.clone(), store.clone());
        let (_, year) = Generate { persons: self.persons, seed: 1, out: events.clone(), until: None }.write(&first)?;
        fill(&first, first.store(Absent::Create)?, &events)?;
        invent_accounts(&first, year, &claims)?;
        first.close()?;

        let second = session.moved_to(config.clone(), store.clone());
        let valuation = second.at_desk("Valuing", Reckoning::default(), |desk| desk.value(year_end(year), None))?;
        let closed = second
            .at_desk("Closing", Reckoning::default(), |desk| desk.close(year, &closing, session.globals.csv, None))?;
        second.close()?;

        let (report, mut document) = (closing.join("closing.html"), pages::valuation(&valuation));
        document.title = format!("Synthetic portfolio: {}", document.title.to_lowercase());
        document.add(Block::Heading(format!("Closing {year}, with synthetic actuals")));
        document.blocks.extend(
            pages::closing::summary(&closed).blocks.into_iter().filter(|block| !matches!(block, Block::Table(_))),
        );
        document.add(Block::Text(format!(
            "The report is {}, beside closing.xlsx and the CSV files.\nTry: bestand explain P1-0000001 --config {} --store {}",
            report.display(),
            config.display(),
            store.display()
        )));
        session.show(
            &json!({ "valuation": valuation, "statement": closed.statement, "report": report.display().to_string() }),
            &document,
            &[],
        )
    }
}

fn fill(session: &Session, store: &std::sync::Arc<Store>, events: &Path) -> Result<()> {
    let (mut writer, source) = (Writer::new(store, session.config()?.settings.run_events), Source::file(events)?);
    let imported = session
        .with_progress("Importing", |progress| import(&mut writer, &source, &Hints::default(), false, progress))?;
    Ok(imported.faults.or(())?)
}

/// Does what accounting would: gives the year its actuals and its `credit_factor`, and the actuary observed claims.
fn invent_accounts(session: &Session, year: Year, claims: &Path) -> Result<()> {
    let config = session.config()?;
    let calculated =
        statements(&session.at_desk("Folding", Reckoning::default(), |desk| desk.ledger(year, None))?, config);
    let path = session.globals.config.join(format!("years/{year}.toml"));
    let given: String = fs::read_to_string(&path)?
        .lines()
        .filter(|line| !line.starts_with('#') && !line.is_empty())
        .flat_map(|line| [line, "\n"])
        .collect();
    let actuals =
        actuals_section(&calculated, config.rules.year(year).and_then(|year| year.net_return).unwrap_or_default());
    let factor = calculated.direct_credit.remedy.unwrap_or_default();
    files::write(&path, format!("# Synthetic figures.\n{given}{factor}\n{actuals}").as_bytes(), Keeping::Output)?;
    let basis =
        crate::review::basis_for(session.tariff(REVIEWED_TARIFF)?, year_end(year), None).map_err(anyhow::Error::msg)?;
    files::write(claims, claims_file(basis, year).as_bytes(), Keeping::Output)
}
