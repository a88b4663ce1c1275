//! `demo`: everything from a synthetic portfolio to its closing, without a server.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, ensure};
use serde_json::json;

use super::args::Reckoning;
use super::intake::Generate;
use super::session::Session;
use crate::base::calendar::{Year, year_end};
use crate::closing::Closing;
use crate::config::{Config, starter_files, write_files};
use crate::input::{Hints, Source};
use crate::jobs::{Skipping, import};
use crate::report::{Block, Document, pages};
use crate::review::basis_for;
use crate::store::{Absent, Replacement, Writer};
use crate::synthetic::{DEMO_PERSONS, DEMO_SEED, PoolYear, actuals_section, claims_file, pool_share};
use crate::system::files::{self, Keeping};
use crate::valuation::Valuation;

const REVIEWED_TARIFF: &str = "KOMPAKT";
const SYNTHETIC: &str = "# Synthetic figures.\n";

#[derive(clap::Args)]
pub struct Demo {
    /// The folder for its configuration, store and closing
    #[arg(long, value_name = "DIR", default_value = "demo")]
    out: PathBuf,
    /// How many persons
    #[arg(long, value_name = "N", default_value_t = DEMO_PERSONS, value_parser = clap::value_parser!(u64).range(1..=1_000_000_000))]
    persons: u64,
}

impl Demo {
    pub fn run(self, session: &Session) -> Result<()> {
        let paths = Paths::inside(&self.out);
        paths.clear()?;
        files::write(&paths.mark, b"", Keeping::Output)?;
        write_files(&paths.config, starter_files())?;
        invent_pool_share(&paths.config, self.persons)?;

        let building = session.moved_to(&paths.config, &paths.store);
        let generate = Generate { persons: self.persons, seed: DEMO_SEED, out: paths.events.clone(), until: None };
        let year = generate.write(&building)?.last_year;
        fill_store(&building, &paths.events)?;
        invent_actuals(&building, year)?;
        invent_claims(&building, year, &paths.claims)?;
        building.close()?;

        // A new session reads the configuration again, now with the actuals.
        let reporting = session.moved_to(&paths.config, &paths.store);
        let valuation = reporting.at_desk("Valuing", Reckoning::default(), |desk| desk.value(year_end(year), None))?;
        let closing = reporting.at_desk("Closing", Reckoning::default(), |desk| {
            desk.close(year, &paths.closing, session.globals.csv, None)
        })?;
        reporting.close()?;

        let report = paths.report().display().to_string();
        let result = json!({ "valuation": valuation, "statement": closing.statement, "report": report });
        session.show(&result, &document(&valuation, &closing, &paths), &[])
    }
}

/// What a demo puts into its folder.
struct Paths {
    /// Marks a folder whose files the next demo may replace.
    mark: PathBuf,
    config: PathBuf,
    store: PathBuf,
    events: PathBuf,
    claims: PathBuf,
    closing: PathBuf,
}

impl Paths {
    fn inside(folder: &Path) -> Self {
        Self {
            mark: folder.join(".bestand-demo"),
            config: folder.join("config"),
            store: folder.join("data"),
            events: folder.join("events.jsonl"),
            claims: folder.join("claims.csv"),
            closing: folder.join("closing"),
        }
    }

    fn report(&self) -> PathBuf {
        self.closing.join("closing.html")
    }

    /// Removes the folders of an earlier demo, and refuses to touch anything else.
    fn clear(&self) -> Result<()> {
        let parts = [&self.config, &self.store, &self.events, &self.claims, &self.closing];
        let Some(taken) = parts.into_iter().find(|path| path.exists()) else { return Ok(()) };
        ensure!(self.mark.exists(), "{} exists and is not a demo's; choose another folder with --out", taken.display());
        if self.store.exists() {
            // Fails if a service holds the old demo's store.
            drop(Replacement::begin(&self.store)?);
        }
        for folder in [&self.config, &self.store, &self.closing] {
            if folder.exists() {
                fs::remove_dir_all(folder)?;
            }
        }
        Ok(())
    }
}

/// Gives each year an external block, as the pool's manager would report it.
fn invent_pool_share(config: &Path, persons: u64) -> Result<()> {
    for PoolYear { year, block } in pool_share(&Config::load(config)?.rules, persons) {
        let path = year_file(config, year);
        let given = without_comments(&fs::read_to_string(&path)?);
        files::write(&path, format!("{SYNTHETIC}{given}{block}").as_bytes(), Keeping::Output)?;
    }
    Ok(())
}

fn year_file(config: &Path, year: Year) -> PathBuf {
    config.join(format!("years/{year}.toml"))
}

fn fill_store(session: &Session, events: &Path) -> Result<()> {
    let store = session.store(Absent::Create)?;
    let mut writer = Writer::new(store, session.config()?.settings.run_events);
    let source = Source::file(events)?;
    let skipping = Skipping { refused: false, foreign: false };
    let imported = session
        .with_progress("Importing", |progress| import(&mut writer, &source, &Hints::default(), skipping, progress))?;
    Ok(imported.faults.or(())?)
}

/// Does what accounting would: gives the year its actuals and its `credit_factor`.
fn invent_actuals(session: &Session, year: Year) -> Result<()> {
    let rules = &session.config()?.rules;
    let calculated = session.at_desk("Folding", Reckoning::default(), |desk| desk.closing(year))?;
    let path = year_file(&session.globals.config, year);
    let given = without_comments(&fs::read_to_string(&path)?);
    let net_return = rules.year(year).and_then(|year| year.net_return).unwrap_or_default();
    let actuals = actuals_section(&calculated, net_return);
    let factor = calculated.direct_credit.remedy.unwrap_or_default();
    // A key after the external block would belong to it.
    let text = format!("{SYNTHETIC}{factor}\n{given}{actuals}");
    files::write(&path, text.as_bytes(), Keeping::Output)
}

fn without_comments(toml: &str) -> String {
    let kept = toml.lines().filter(|line| !line.starts_with('#') && !line.is_empty());
    kept.flat_map(|line| [line, "\n"]).collect()
}

/// Gives the actuary observed claims to review.
fn invent_claims(session: &Session, year: Year, path: &Path) -> Result<()> {
    let tariff = session.tariff(REVIEWED_TARIFF)?;
    let basis = basis_for(tariff, year_end(year), None).map_err(Error::msg)?;
    files::write(path, claims_file(basis, year).as_bytes(), Keeping::Output)
}

fn document(valuation: &Valuation, closing: &Closing, paths: &Paths) -> Document {
    let mut document = pages::valuation(valuation);
    document.title = format!("Synthetic portfolio: {}", document.title.to_lowercase());
    document.add(Block::Heading(format!("Closing {}, with synthetic actuals", closing.year)));
    for block in pages::closing::summary(closing).blocks {
        if !matches!(block, Block::Table(_)) {
            document.add(block);
        }
    }
    document.with(Block::Text(format!(
        "The report is {}, beside closing.xlsx and the CSV files.\n\
         Try: bestand explain P1-0000001 --config {} --store {}",
        paths.report().display(),
        paths.config.display(),
        paths.store.display()
    )))
}
