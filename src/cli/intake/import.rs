//! `import`.

use std::sync::Arc;

use anyhow::Result;
use serde::Serialize;

use super::dry_run;
use super::event_files::{Files, ensure_all_accepted, total_counts};
use super::tariffs::config_for;
use crate::cli::session::Session;
use crate::jobs::{Counts, Desk, Imported, import};
use crate::report::{Block, Document, Value, table};
use crate::store::{Absent, Store, Writer};

/// Up to this many new events, an import also folds their persons to say how many events are held, and whose
/// ids or birth dates are in doubt.
const SMALL_IMPORT: u64 = 5_000;

#[derive(clap::Args)]
pub struct Import {
    /// Store nothing; show how each file is understood, and what would be stored, refused and held
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    files: Files,
}

#[derive(Serialize)]
struct Summary<'a> {
    #[serde(flatten)]
    counts: Counts,
    /// Of the persons with new events; absent after a large import, or without a configuration.
    held: Option<u64>,
    log_position: u64,
    files: &'a [Imported],
}

impl Import {
    pub fn run(self, session: &Session) -> Result<()> {
        if self.dry_run {
            return dry_run::run(session, &self.files);
        }
        let settings = session.settings()?;
        let store = session.store(Absent::Create)?;
        let position_before = store.snapshot()?.position();
        let files = self.store_files(session, store, settings.run_events)?;
        let log_position = store.snapshot()?.position();
        let mut summary = Summary { counts: total_counts(&files), held: None, log_position, files: &files };
        if summary.counts.stored > 0
            && let Some(config) = config_for(session, &files)
        {
            let desk = Desk::new(store, &config);
            session.with_progress("Updating the views", |progress| store.refresh_derived(&config.rules, progress))?;
            if log_position - position_before <= SMALL_IMPORT {
                let arrivals = desk.arrivals(position_before, 0)?;
                summary.held = Some(arrivals.held_count);
                for warning in desk.identity_warnings_of(arrivals.identities)? {
                    session.warn(warning);
                }
            }
        }
        session.show(&summary, &summary.document(), &[])?;
        ensure_all_accepted(&files)
    }

    fn store_files(&self, session: &Session, store: &Arc<Store>, run_events: usize) -> Result<Vec<Imported>> {
        let mut writer = Writer::new(store, run_events);
        let hints = self.files.hints()?;
        Files::take_each(session, "Importing", self.files.sources(), |source, progress| {
            import(&mut writer, source, &hints, self.files.skipping(), progress)
        })
    }
}

impl Summary<'_> {
    fn document(&self) -> Document {
        let rows = table!("files", "Files", file in self.files => {
            file: Value::text(&file.file),
            accepted: file.accepted,
            stored: file.counts.stored,
            duplicates: file.counts.duplicates,
            refused: file.counts.refused,
        });
        let foreign = (self.counts.foreign > 0).then_some(self.counts.foreign);
        let erased = (self.counts.erased > 0).then_some(self.counts.erased);
        let figures = Block::figures([
            ("Left to other partitions", foreign.into()),
            ("Of erased persons, and not stored", erased.into()),
            ("Held events of these persons (`bestand check` lists them)", self.held.into()),
            ("Log position", self.log_position.to_string().into()),
        ]);
        Document::new("Import", "").with(rows).with(figures)
    }
}
