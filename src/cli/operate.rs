//! `serve`, `backup`, `restore`, `rebuild` and `verify`.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde_json::json;

use super::Session;
use super::args::{self, NatsUrl, Reckoning};
use crate::base::calendar::Date;
use crate::base::partition::Partitions;
use crate::config::{NatsSettings, Settings};
use crate::jobs::Desk;
use crate::jobs::package::Seal;
use crate::service::{self, Options};
use crate::store::{self, Absent, Replaced, Replacement};
use crate::system::files::{self, Keeping};

#[derive(clap::Args)]
struct Source {
    #[command(flatten)]
    nats: NatsUrl,
    /// The partitions of persons that this instance owns, such as 0-31 [default: those of the store, or all]
    #[arg(long, value_name = "LIST")]
    partitions: Option<Partitions>,
    /// Go on although the stream was recreated or has dropped messages that the store lacks
    #[arg(long)]
    accept_gap: bool,
}

impl Source {
    fn options(&self, settings: &Settings) -> Options {
        let nats =
            NatsSettings { partitions: self.partitions.or(settings.nats.partitions), ..self.nats.over(settings) };
        Options { nats, listen: None, until_idle: true, accepts_gap: self.accept_gap, nightly_from: None }
    }
}

#[derive(clap::Args)]
pub struct Serve {
    #[command(flatten)]
    source: Source,
    /// The address for HTTP [default: the configured one, or 127.0.0.1:8418; none with --until-idle]
    #[arg(long, value_name = "ADDR")]
    listen: Option<SocketAddr>,
    /// Exit once the stream has nothing new
    #[arg(long)]
    until_idle: bool,
    /// The valuation date of the first nightly run, if the store has none yet [default: the latest that is due]
    #[arg(long, value_name = "DATE", value_parser = args::date)]
    nightly_from: Option<Date>,
}

impl Serve {
    pub fn run(self, session: &Session) -> Result<()> {
        let config = session.load_config()?;
        let listen = self.listen.or((!self.until_idle).then_some(config.settings.http.listen));
        let options = Options {
            listen,
            until_idle: self.until_idle,
            nightly_from: self.nightly_from,
            ..self.source.options(&config.settings)
        };
        let summary = service::serve(&session.globals.store, config, options)?;
        let (counts, position) = (&summary.counts, summary.log_position);
        session.say(
            &summary,
            format!(
                "Stored: {}; duplicates: {}; refused: {}. The log position is {position}.",
                counts.stored, counts.duplicates, counts.refused
            ),
        )
    }
}

#[derive(clap::Args)]
pub struct Backup {
    /// The zip archive to write
    file: PathBuf,
}

impl Backup {
    pub fn run(self, session: &Session) -> Result<()> {
        let store = session.store(Absent::Refuse)?;
        let manifest = session.with_progress("Backing up", |progress| store.backup(&self.file, progress))?;
        session.say(
            &manifest,
            format!(
                "Wrote {} events, and the sealed years and runs, to {}.",
                manifest.log_position,
                self.file.display()
            ),
        )
    }
}

#[derive(clap::Args)]
pub struct Restore {
    /// What `backup` wrote
    file: PathBuf,
}

fn restore(session: &Session, backup: &Path) -> Result<()> {
    let run_events = session.settings()?.run_events;
    let (position, replaced) = session
        .with_progress("Restoring", |progress| store::restore(backup, &session.globals.store, run_events, progress))?;
    show_replaced(session, position, &replaced)
}

fn show_replaced(session: &Session, position: u64, replaced: &Replaced) -> Result<()> {
    if let Some(previous) = replaced.previous_position.filter(|previous| *previous > position) {
        session.warn(format_args!("the old store had {previous} events. `serve` fetches those that the stream still has; imported files must be imported again"));
    }
    if let Some(first) = replaced.displaced.iter().find(|name| name.starts_with("sealed/")) {
        session.warn(format_args!(
            "a sealed year differed from the backup's, as in {first}; the store now has the backup's"
        ));
    }
    // If the latest seal verifies, the log begins as it did.
    let reopened = session.moved_to(session.globals.config.clone(), session.globals.store.clone());
    let store = reopened.store(Absent::Refuse)?;
    if let Some(year) = Seal::years(&store.folder).pop() {
        let verify = |seal: Seal| Desk::new(store, &seal.config()?).verify_seal(year)?.or_failure();
        if let Err(error) = Seal::find(&store.folder, year).and_then(|seal| seal.map(verify).transpose()) {
            session.warn(format_args!("{error:#}"));
        }
    }
    reopened.close()?;
    let aside = replaced.previous_files.as_ref().map(|folder| folder.display().to_string());
    let sentence = aside
        .as_ref()
        .map(|folder| format!(" The old one is in {folder}; delete it once you are sure."))
        .unwrap_or_default();
    let result =
        json!({ "log_position": position, "previous_position": replaced.previous_position, "previous_files": aside });
    session.say(&result, format!("The new store has {position} events.{sentence}"))
}

impl Restore {
    pub fn run(self, session: &Session) -> Result<()> {
        restore(session, &self.file)
    }
}

#[derive(clap::Args)]
pub struct Rebuild {
    #[command(flatten)]
    source: Source,
    /// Keep the store's own log, and build only what is derived from it anew; this also compacts the store
    #[arg(long, conflicts_with_all = ["partitions", "accept_gap"])]
    from_log: bool,
}

impl Rebuild {
    pub fn run(self, session: &Session) -> Result<()> {
        let path = &session.globals.store;
        if self.from_log {
            let store = session.store(Absent::Refuse)?;
            ensure!(!store.is_shared(), "the store {} is in use; stop `bestand serve` first", path.display());
            let draft = files::draft_folder(&path.join("log"), Keeping::Store)?;
            let backup = draft.path().join("log.zip");
            session.with_progress("Reading the log", |progress| store.backup(&backup, progress))?;
            store.close(false)?;
            return restore(session, &backup);
        }
        let config = session.load_config()?;
        let (mut options, replacement) = (self.source.options(&config.settings), Replacement::begin(path)?);
        options.nats.partitions = options.nats.partitions.or(replacement.previous_partitions());
        let position = service::serve(replacement.path(), config, options)?.log_position;
        ensure!(position > 0, "the stream has no events for this store, which is left unchanged");
        session.warn(
            "the new store has only what the stream has; events that came by import or HTTP must be imported again",
        );
        show_replaced(session, position, &replacement.finish()?)
    }
}

pub fn verify(session: &Session) -> Result<()> {
    let (report, years) = session.at_desk("Verifying", Reckoning::default(), |desk| {
        let years = Seal::years(&desk.store.folder);
        let report = desk.store.verify(desk.book(), desk.progress)?;
        for &year in &years {
            desk.verify_seal(year)?.or_failure()?;
        }
        Ok((report, years))
    })?;
    let store::Report { events, persons, refused, views } = report;
    let sentence = format!(
        "The store is sound. Events: {events}; persons: {persons}; refused: {refused}; views: {views}; sealed years: {}.",
        years.len()
    );
    session.say(
        &json!({ "events": events, "persons": persons, "refused": refused, "views": views, "sealed_years": years }),
        sentence,
    )
}
