//! `demo`: everything from a synthetic portfolio to its closing and reports, without a server.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, ensure};
use serde_json::json;

use super::args::Reckoning;
use super::intake::Generate;
use super::session::Session;
use crate::base::calendar::{Year, year_end};
use crate::base::keyword::Keyword;
use crate::closing::Closing;
use crate::config::{Config, starter_files, write_files};
use crate::filings::Kind;
use crate::input::{Hints, Source};
use crate::jobs::filing::{Inputs, Request};
use crate::jobs::{Skipping, import};
use crate::report::{Block, Document, pages};
use crate::review::basis_for;
use crate::store::{Absent, Replacement, Writer};
use crate::synthetic::{DEMO_PERSONS, DEMO_SEED, PoolYear, actuals_section, claims_file, observed_claims, pool_share};
use crate::system::files::{self, Keeping};
use crate::valuation::Valuation;

const REVIEWED_TARIFF: &str = "KOMPAKT";
const COMMENTS: &str = "\
tariff,trigger,comment
BE65,mortality,Synthetic comment: the basis still has an older table of mortality.
KHT,mortality,Synthetic comment: the basis still has an older table of mortality.
KOMPAKT,claims,Synthetic comment: claims have risen in each of the last three years.
PFLEGE,mortality,Synthetic comment: the basis still has an older table of mortality.
";
/// The newest of the starter's synthetic tables stands in for a published one.
const MORTALITY: &str = "tables/mortality-2022.csv";
const SYNTHETIC: &str = "# Synthetic figures.\n";

#[derive(clap::Args)]
pub struct Demo {
    /// The folder for its configuration, store, closing and reports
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
        invent_actuals(&building, year, &paths.observed)?;
        invent_claims(&building, year, &paths.claims)?;
        files::write(&paths.comments, COMMENTS.as_bytes(), Keeping::Output)?;
        building.close()?;

        // A new session reads the configuration again, now with the actuals.
        let reporting = session.moved_to(&paths.config, &paths.store);
        let valuation = reporting.at_desk("Valuing", Reckoning::default(), |desk| desk.value(year_end(year), None))?;
        let closing = reporting.at_desk("Closing", Reckoning::default(), |desk| {
            desk.close(year, &paths.closing, session.globals.csv, None)
        })?;
        write_reports(&reporting, year, &paths)?;
        reporting.close()?;

        let report = paths.report().display().to_string();
        let result = json!({ "valuation": valuation, "statement": closing.statement, "report": report, "reports": paths.reports.display().to_string() });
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
    /// The claims of all tariffs.
    observed: PathBuf,
    comments: PathBuf,
    closing: PathBuf,
    reports: PathBuf,
}

impl Paths {
    fn inside(folder: &Path) -> Self {
        Self {
            mark: folder.join(".bestand-demo"),
            config: folder.join("config"),
            store: folder.join("data"),
            events: folder.join("events.jsonl"),
            claims: folder.join("claims.csv"),
            observed: folder.join("claims"),
            comments: folder.join("comments.csv"),
            closing: folder.join("closing"),
            reports: folder.join("reports"),
        }
    }

    fn report(&self) -> PathBuf {
        self.closing.join("closing.html")
    }

    /// Removes the folders of an earlier demo, and refuses to touch anything else.
    fn clear(&self) -> Result<()> {
        let folders = [&self.config, &self.store, &self.observed, &self.closing, &self.reports];
        let mut parts = folders.into_iter().chain([&self.events, &self.claims, &self.comments]);
        let Some(taken) = parts.find(|path| path.exists()) else { return Ok(()) };
        ensure!(self.mark.exists(), "{} exists and is not a demo's; choose another folder with --out", taken.display());
        if self.store.exists() {
            // Fails if a service holds the old demo's store.
            drop(Replacement::begin(&self.store)?);
        }
        for folder in folders {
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

/// Does what accounting and the claims system would: gives the year its actuals, its `credit_factor` and its claims.
fn invent_actuals(session: &Session, year: Year, claims_folder: &Path) -> Result<()> {
    let rules = &session.config()?.rules;
    let calculated = session.at_desk("Folding", Reckoning::default(), |desk| desk.closing(year))?;
    let path = year_file(&session.globals.config, year);
    let given = without_comments(&fs::read_to_string(&path)?);
    let net_return = rules.year(year).and_then(|year| year.net_return).unwrap_or_default();
    let observed = observed_claims(&calculated, rules, session.tariff(REVIEWED_TARIFF)?);
    for claims in &observed {
        files::write(&claims_folder.join(format!("{}.csv", claims.tariff)), claims.text.as_bytes(), Keeping::Output)?;
    }
    let actuals = actuals_section(&calculated, net_return, &observed);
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

fn write_reports(session: &Session, year: Year, paths: &Paths) -> Result<()> {
    let inputs = Inputs {
        claims: Some(paths.observed.clone()),
        mortality: Some(paths.config.join(MORTALITY)),
        mortality_column: Some("unisex".to_owned()),
        comments: Some(paths.comments.clone()),
        ..Inputs::default()
    };
    for &kind in Kind::ALL {
        let request = Request { kind, at: year_end(year), inputs: &inputs, method: None, recompute: false };
        let filed = session.at_desk(&format!("Reporting {kind}"), Reckoning::default(), |desk| desk.file(&request))?;
        let files = ["html", "xlsx", "csv", "json"].map(|format| paths.reports.join(format!("{kind}.{format}")));
        session.write_all(&filed, &pages::filings::document(&filed.filing), &files)?;
    }
    Ok(())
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
         The eight further reports are in {}; begin with gains.html.\n\
         Try: bestand explain P1-0000001 --config {} --store {}",
        paths.report().display(),
        paths.reports.display(),
        paths.config.display(),
        paths.store.display()
    )))
}
