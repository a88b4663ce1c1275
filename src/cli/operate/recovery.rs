//! `backup`, `restore` and `rebuild`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::source::Source;
use crate::base::partition::Partitions;
use crate::cli::session::Session;
use crate::jobs::{Desk, Seal, admit_partitions};
use crate::service;
use crate::store::{self, Absent, Folder, Identities, Recipient, Replaced, Replacement, Store};

#[derive(clap::Args)]
pub struct Backup {
    /// The zip archive to write
    file: PathBuf,
    /// Encrypt it in the age format, for this public key (age1…); may be repeated
    #[arg(long, value_name = "RECIPIENT")]
    encrypt_to: Vec<String>,
}

impl Backup {
    pub fn run(self, session: &Session) -> Result<()> {
        // The command line's own parser would quote a secret key that was given by mistake.
        let recipients = self.encrypt_to.iter().map(|text| text.parse()).collect::<Result<Vec<Recipient>>>()?;
        let store = session.store(Absent::Refuse)?;
        let manifest =
            session.with_progress("Backing up", |progress| store.backup(&self.file, &recipients, progress))?;
        let events = manifest.log_position;
        let file = self.file.display();
        let how = if recipients.is_empty() { "" } else { ", encrypted" };
        session.say(&manifest, format!("Wrote {events} events, and the sealed years and runs, to {file}{how}."))
    }
}

#[derive(clap::Args)]
pub struct Restore {
    /// What `backup` wrote
    file: PathBuf,
    /// The secret key of an encrypted backup, as `age-keygen` wrote it; may be repeated
    #[arg(long, value_name = "FILE")]
    identity: Vec<PathBuf>,
}

impl Restore {
    pub fn run(self, session: &Session) -> Result<()> {
        let identities = Identities::read(&self.identity)?;
        let run_events = session.settings()?.run_events;
        let restored = session.with_progress("Restoring", |progress| {
            store::restore(&self.file, &identities, &session.globals.store, run_events, progress)
        })?;
        if restored.events_of_erased > 0 {
            session.warn(format_args!(
                "the backup has {} events of erased persons that the store lacked when it erased them, and they are \
                 stored now; `bestand forget` shows whether they can go",
                restored.events_of_erased
            ));
        }
        show_replaced(session, restored.log_position, &restored.replaced)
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
        if self.from_log { rebuild_from_log(session) } else { rebuild_from_stream(session, &self.source) }
    }
}

fn rebuild_from_log(session: &Session) -> Result<()> {
    let run_events = session.settings()?.run_events;
    let replacement = Replacement::begin(Folder::prepare(&session.globals.store, Absent::Refuse)?.path())?;
    let old = replacement.open_old()?;
    let position =
        session.with_progress("Reading the log", |progress| replacement.copy_log(&old, run_events, progress))?;
    show_replaced(session, position, &replacement.finish()?)
}

fn rebuild_from_stream(session: &Session, source: &Source) -> Result<()> {
    let config = session.load_config()?;
    let mut options = source.options(&config.settings);
    let replacement = Replacement::begin(&session.globals.store)?;
    options.nats.partitions = options.nats.partitions.or(replacement.previous_partitions()?);
    let wanted = options.nats.partitions.unwrap_or(Partitions::ALL);
    let warning =
        admit_partitions(&replacement.old, wanted, &config.settings).context("the store is left unchanged")?;
    if let Some(warning) = warning {
        session.warn(warning);
    }
    options.stands_in_for = Some(replacement.old.clone());
    let position = service::serve(replacement.new.path(), config, options, &|_| Ok(()))?.log_position;
    ensure!(position > 0, "the stream has no events for this store, which is left unchanged");
    session
        .warn("the new store has only what the stream has; events that came by import or HTTP must be imported again");
    let replaced = replacement.finish()?;
    show_replaced(session, position, &replaced)
}

fn show_replaced(session: &Session, position: u64, replaced: &Replaced) -> Result<()> {
    warn_of_losses(session, position, replaced);
    let reopened = session.moved_to(&session.globals.config, &session.globals.store);
    if let Err(error) = verify_latest_seal(session, reopened.store(Absent::Refuse)?) {
        session.warn(format_args!("{error:#}"));
    }
    reopened.close()?;
    let aside = replaced.previous_files.as_ref().map(|folder| folder.display().to_string());
    let mut sentence = format!("The new store has {position} events.");
    if let Some(folder) = &aside {
        sentence += &format!(" The old one is in {folder}; delete it once you are sure.");
    }
    let result =
        json!({ "log_position": position, "previous_position": replaced.previous_position, "previous_files": aside });
    session.say(&result, sentence)
}

fn warn_of_losses(session: &Session, position: u64, replaced: &Replaced) {
    if let Some(previous) = replaced.previous_position
        && previous > position
    {
        session.warn(format_args!(
            "the old store had {previous} events. `serve` fetches those that the stream still has; \
             imported files must be imported again"
        ));
    }
    if let Some(first) = replaced.displaced.iter().find(|name| name.starts_with("sealed/")) {
        session.warn(format_args!(
            "a sealed year differed from the backup's, as in {first}; the store now has the backup's"
        ));
    }
}

/// If the latest seal verifies, the log begins as it did.
fn verify_latest_seal(session: &Session, store: &Arc<Store>) -> Result<()> {
    let Some(year) = Seal::years(&store.folder)?.pop() else { return Ok(()) };
    let Some(seal) = Seal::find(&store.folder, year)? else { return Ok(()) };
    let verification = Desk::new(store, &seal.config()?).verify_seal(year)?;
    if let Some(warning) = verification.warning() {
        session.warn(warning);
    }
    verification.or_failure()
}
