//! Builds the demo, and says where its results are.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::json;

use super::invention::{COMMENTS, invent_actuals, invent_claims, invent_pool_share};
use super::paths::{MORTALITY, MORTALITY_COLUMN, Paths};
use super::serving;
use crate::base::calendar::{Year, year_end};
use crate::base::keyword::Keyword;
use crate::cli::args::Reckoning;
use crate::cli::intake::Generate;
use crate::cli::session::Session;
use crate::closing::Closing;
use crate::config::{starter_files, write_files};
use crate::filings::Kind;
use crate::input::{Hints, Source};
use crate::jobs::filing::{Inputs, Request};
use crate::jobs::{Sealing, Skipping, import};
use crate::report::{Block, Document, pages};
use crate::store::{Absent, Writer};
use crate::synthetic::{DEMO_PERSONS, DEMO_SEED};
use crate::system::files::{self, Keeping};
use crate::valuation::Valuation;

#[derive(clap::Args)]
pub struct Demo {
    /// The folder for its configuration, store, closing and reports
    #[arg(long, value_name = "DIR", default_value = "demo")]
    out: PathBuf,
    /// How many persons
    #[arg(long, value_name = "N", default_value_t = DEMO_PERSONS, value_parser = clap::value_parser!(u64).range(1..=1_000_000_000))]
    persons: u64,
    /// Also seal the year, make a month of nightly runs, and serve the console until Ctrl-C
    #[arg(long)]
    serve: bool,
    /// The console's address [default: 127.0.0.1:8418]
    #[arg(long, value_name = "ADDR", requires = "serve")]
    listen: Option<SocketAddr>,
}

impl Demo {
    pub fn run(self, session: &Session) -> Result<()> {
        let paths = Paths::inside(&self.out);
        paths.clear()?;
        files::write(&paths.mark, b"", Keeping::Output)?;
        write_files(&paths.config, starter_files())?;
        invent_pool_share(&paths.config, self.persons)?;
        if self.serve {
            serving::name_files_for_reports(&paths)?;
        }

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
        // A portfolio of a few persons can have any finding.
        let today = reporting.today()?;
        let sealing = Sealing { today, accepts_held: false, accepts_shortfall: true, accepts_findings: true };
        let closing = reporting.at_desk("Closing the year", Reckoning::default(), |desk| {
            desk.close(year, &paths.closing, session.presentation(), self.serve.then_some(sealing))
        })?;
        write_reports(&reporting, year, &paths)?;
        if self.serve {
            serving::make_nights(&reporting, self.persons)?;
        }
        reporting.close()?;

        let report = paths.report().display().to_string();
        let result = json!({ "valuation": valuation, "statement": closing.statement, "report": report, "reports": paths.reports.display().to_string() });
        let document = document(&valuation, &closing, &paths);
        if !self.serve {
            return session.show(&result, &document, &[]);
        }
        serving::serve(session, &paths, self.listen, |link| {
            let mut result = result.clone();
            result["link"] = link.into();
            let invitation = format!("The console runs until you press Ctrl-C. This link signs you in:\n{link}");
            session.show(&result, &document.clone().with(Block::Text(invitation)), &[])
        })
    }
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

fn write_reports(session: &Session, year: Year, paths: &Paths) -> Result<()> {
    let inputs = Inputs {
        claims: Some(paths.observed.clone()),
        mortality: Some(paths.config.join(MORTALITY)),
        mortality_column: Some(MORTALITY_COLUMN.to_owned()),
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
