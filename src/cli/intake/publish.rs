//! `publish`.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use anyhow::Result;
use serde_json::json;
use tokio::runtime::Runtime;

use super::event_files::{Files, ensure_all_accepted, total_counts};
use crate::cli::args::NatsUrl;
use crate::cli::parse;
use crate::cli::session::Session;
use crate::input::{EventFile, Hints, Source};
use crate::jobs::{Scratch, import};
use crate::service;
use crate::stream::{Nats, Publisher, Wire};
use crate::system::parallel::Progress;

/// The bar moves after so many messages.
const PROGRESS_STEP: u64 = 4096;

#[derive(clap::Args)]
pub struct Publish {
    #[command(flatten)]
    nats: NatsUrl,
    /// The format of the messages
    #[arg(long, default_value = "protobuf", value_parser = parse::word::<Wire>())]
    wire: Wire,
    #[command(flatten)]
    files: Files,
}

impl Publish {
    pub fn run(self, session: &Session) -> Result<()> {
        let settings = session.settings()?;
        let nats_settings = self.nats.over(&settings);
        let runtime = service::runtime()?;
        let nats = runtime.block_on(Nats::connect(&nats_settings))?;
        let mut publisher = runtime.block_on(Publisher::new(nats, self.wire))?;
        // A message cannot be taken back, so each file is first imported into a scratch store, which finds its faults.
        let mut trial = Scratch::new(settings.run_events)?;
        let hints = self.files.hints()?;
        let files = Files::take_each(session, "Publishing", self.files.sources(), |source, progress| {
            let mut file = import(&mut trial.writer, source, &hints, self.files.skipping(), progress)?;
            if file.accepted {
                file.counts.stored = send(&runtime, &mut publisher, source, &hints, &file.refused_events, progress)?;
            }
            Ok(file)
        })?;
        let counts = total_counts(&files);
        let published = counts.stored;
        let stream = &nats_settings.stream;
        let result = json!({ "stream": stream, "published": published, "refused": counts.refused });
        session.say(&result, format!("Published {published} events to the stream {stream}."))?;
        ensure_all_accepted(&files)
    }
}

/// Returns the number of events, once the server has confirmed them all.
fn send(
    runtime: &Runtime,
    publisher: &mut Publisher,
    source: &Source,
    hints: &Hints,
    refused_lines: &BTreeSet<u64>,
    progress: Progress<'_>,
) -> Result<u64> {
    let mut sent: u64 = 0;
    let mut failure = None;
    EventFile::read(source, hints, &mut |line, record| {
        // The trial has reported the records that are left out here.
        let Ok(record) = record else { return ControlFlow::Continue(()) };
        if refused_lines.contains(&line) {
            return ControlFlow::Continue(());
        }
        if let Err(error) = runtime.block_on(publisher.publish(&record)) {
            failure = Some(error);
            return ControlFlow::Break(());
        }
        sent += 1;
        if sent.is_multiple_of(PROGRESS_STEP) {
            progress(source.bytes_read() as usize, source.size() as usize);
        }
        ControlFlow::Continue(())
    })?;
    if let Some(error) = failure {
        return Err(error);
    }
    runtime.block_on(publisher.confirm(0))?;
    Ok(sent)
}
