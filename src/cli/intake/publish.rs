//! `publish`.

use anyhow::Result;
use serde_json::json;

use super::event_files::{Files, ensure_all_accepted, total_counts};
use crate::cli::args::NatsUrl;
use crate::cli::parse;
use crate::cli::session::Session;
use crate::jobs::{Scratch, import_noting};
use crate::service;
use crate::store::Encoded;
use crate::stream::{Nats, Publisher, Wire};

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
            let mut outbox = publisher.outbox()?;
            let keep = |event: &Encoded| outbox.add(&event.record()?);
            let mut file = import_noting(&mut trial.writer, source, &hints, self.files.skipping(), progress, keep)?;
            if file.accepted {
                file.counts.stored = outbox.count();
                runtime.block_on(publisher.publish(outbox, progress))?;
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
