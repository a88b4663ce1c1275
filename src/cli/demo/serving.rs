//! `demo --serve`: a month of nightly runs, and the console.

use std::fs;
use std::net::SocketAddr;

use anyhow::{Result, ensure};
use chrono::{Days, Utc};
use serde_json::Value;

use super::paths::{MORTALITY, MORTALITY_COLUMN, Paths};
use crate::cli::session::Session;
use crate::config::{Config, Secret};
use crate::input::{Hints, Source};
use crate::jobs::{Desk, Night, Skipping, import};
use crate::service::{self, Options, sign_in_link};
use crate::store::{Absent, Writer};
use crate::synthetic::{Arrivals, mistakes};
use crate::system::files::{self, Keeping};

const REPORTS: &str = "[reports]";
const NIGHTS: usize = 31;
/// Of the month, from 0.
const NIGHT_OF_MISTAKES: usize = 27;

pub fn name_files_for_reports(paths: &Paths) -> Result<()> {
    let path = paths.config.join("bestand.toml");
    let starter = fs::read_to_string(&path)?;
    let section = format!(
        r#"{REPORTS}
claims_folder = "../claims"
mortality_file = "{MORTALITY}"
mortality_column = "{MORTALITY_COLUMN}"
comments_file = "../comments.csv""#
    );
    let settings = starter.replace(REPORTS, &section);
    files::write(&path, settings.as_bytes(), Keeping::Output)
}

/// Up to the run that is due now, each after that day's events.
pub fn make_nights(session: &Session, persons: u64) -> Result<()> {
    let config = session.config()?;
    let desk = Desk::new(session.store(Absent::Refuse)?, config);
    let mut writer = Writer::new(desk.store, config.settings.run_events);
    let mut arrivals = Arrivals::new(&config.rules, persons);
    let first_day = config.settings.nightly.due(Utc::now()) - Days::new(NIGHTS as u64 - 1);
    session.with_progress("Making the nightly runs", |progress| {
        for (night, day) in first_day.iter_days().take(NIGHTS).enumerate() {
            let mut events = arrivals.of_day(day);
            if night == NIGHT_OF_MISTAKES {
                events.extend(mistakes(day));
            }
            store(&mut writer, &format!("synthetic-{day}.jsonl"), &events)?;
            ensure!(matches!(desk.night(day)?, Night::Made(_)), "the run of {day} was kept back");
            progress(night + 1, NIGHTS);
        }
        Ok(())
    })
}

fn store(writer: &mut Writer, name: &str, events: &[Value]) -> Result<()> {
    if events.is_empty() {
        return Ok(());
    }
    let lines: String = events.iter().map(|event| format!("{event}\n")).collect();
    let source = Source::memory(name, lines.into_bytes().into());
    let imported = import(writer, &source, &Hints::none(), Skipping { refused: true, foreign: false }, &|_, _| {})?;
    ensure!(imported.accepted, "{}", imported.faults);
    Ok(())
}

/// `invite` is given the link that signs in. Its token is new, and ends with the process.
pub fn serve(
    session: &Session,
    paths: &Paths,
    listen: Option<SocketAddr>,
    invite: impl Fn(&str) -> Result<()>,
) -> Result<()> {
    let config = Config::load(&paths.config)?;
    let token = Secret::random()?;
    let options = Options {
        has_stream: false,
        listen: Some(listen.unwrap_or(config.settings.http.listen)),
        language: Some(session.language()),
        demo_token: Some(token.clone()),
        until_idle: false,
        ..Options::catching_up(config.settings.nats.clone())
    };
    service::serve(&paths.store, config, options, &|address| invite(&sign_in_link(address, &token)))?;
    Ok(())
}
