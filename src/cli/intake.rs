//! `init`, `generate`, `import` and `publish`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use serde::Serialize;
use serde_json::json;

use super::Session;
use super::args::{self, NatsUrl, Reading};
use crate::base::calendar::Year;
use crate::config::{Config, starter_files, write_files};
use crate::input::{EventFile, Hints, Source};
use crate::jobs::import::{Counts, Imported, import};
use crate::jobs::{Desk, generate};
use crate::report::{Block, Document, table};
use crate::store::{Absent, Store, Writer};
use crate::stream::{Nats, Publisher, Wire};
use crate::synthetic::Generator;
use crate::system::parallel::Progress;

/// Up to this many new events, an import also folds their persons to say how many events are held.
const SMALL_IMPORT: u64 = 5_000;

#[derive(clap::Args)]
pub struct Init {
    /// Where to write it [default: the folder of --config]
    folder: Option<PathBuf>,
}

impl Init {
    pub fn run(self, session: &Session) -> Result<()> {
        let folder = self.folder.as_ref().unwrap_or(&session.globals.config);
        ensure!(
            crate::system::files::below(folder)?.is_empty(),
            "{} is not empty, and nothing was written",
            folder.display()
        );
        write_files(folder, starter_files())?;
        let sentence = format!(
            "Wrote a starter configuration to {}. Its tariffs are synthetic; tariffs/KOMPAKT.toml explains the keys.",
            folder.display()
        );
        session.say(&json!({ "folder": folder.display().to_string(), "files": starter_files().count() }), sentence)
    }
}

#[derive(clap::Args)]
pub struct Generate {
    /// How many persons
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=1_000_000_000))]
    pub persons: u64,
    /// The same seed gives the same file; different seeds give different ids
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// A JSON Lines file, or one that ends in .csv
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// The last of the 25 years of history [default: the last one with a net_return, or that of the newest basis]
    #[arg(long, value_name = "YEAR", value_parser = args::year())]
    pub until: Option<Year>,
}

impl Generate {
    /// Returns the number of events and the last year.
    pub fn write(&self, session: &Session) -> Result<(u64, Year)> {
        let generator = Generator::new(&session.config()?.rules, self.seed, self.until);
        Ok((
            session.with_progress("Generating", |progress| {
                generate::generate(&generator, self.persons, &self.out, progress)
            })?,
            generator.last_year(),
        ))
    }

    pub fn run(self, session: &Session) -> Result<()> {
        let ((events, until), persons) = (self.write(session)?, self.persons);
        let sentence =
            format!("Wrote {events} synthetic events of {persons} persons, up to {until}, to {}.", self.out.display());
        session.say(&json!({ "persons": persons, "events": events, "until": until }), sentence)
    }
}

#[derive(clap::Args)]
pub struct Files {
    /// JSON Lines, CSV or xlsx; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Take the rest of a file that has refused records
    #[arg(long)]
    skip_refused: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Files {
    /// Each file stands or falls by itself.
    fn each(
        &self,
        session: &Session,
        what: &str,
        mut take: impl FnMut(&Source, &Hints, Progress<'_>) -> Result<Imported>,
    ) -> Result<Vec<Imported>> {
        let take = |path: &PathBuf| {
            let imported = match Source::file(path) {
                Ok(source) => session.with_progress(&format!("{what} {}", source.name), |progress| {
                    take(&source, &self.reading.hints(), progress)
                })?,
                Err(fault) => Imported { file: fault.file.clone(), faults: fault.into(), ..Imported::default() },
            };
            imported.warnings.iter().for_each(|warning| session.warn(warning));
            if imported.accepted && !imported.faults.is_empty() {
                session.warn(format_args!("skipped: {}", imported.faults));
            }
            Ok(imported)
        };
        self.files.iter().map(take).collect()
    }
}

fn all_accepted(files: &[Imported]) -> Result<()> {
    let refused = files.iter().filter(|file| !file.accepted).map(|file| {
        let hint = if file.counts.refused > 0 { " (--skip-refused takes the rest)" } else { "" };
        format!("{} was refused whole{hint}: {}", file.file, file.faults)
    });
    match refused.collect::<Vec<_>>().join("\n") {
        text if text.is_empty() => Ok(()),
        text => bail!(text),
    }
}

#[derive(clap::Args)]
pub struct Import {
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
        let (settings, store) = (session.settings()?, session.store(Absent::Create)?);
        let (mut writer, before) = (Writer::new(store, settings.run_events), store.snapshot()?.position());
        let files = self.files.each(session, "Importing", |source, hints, progress| {
            import(&mut writer, source, hints, self.files.skip_refused, progress)
        })?;
        drop(writer);
        let mut summary = Summary {
            counts: Counts::default(),
            held: None,
            log_position: store.snapshot()?.position(),
            files: &files,
        };
        files.iter().for_each(|file| summary.counts.add(&file.counts));
        // Events are facts, and are stored whatever state the tariffs are in.
        if let Some(config) = (summary.counts.stored > 0).then(|| Config::load(&session.globals.config).ok()).flatten()
        {
            for file in &files {
                let unknown: Vec<_> = file
                    .tariffs
                    .iter()
                    .filter(|code| config.rules.tariff(code).is_none())
                    .map(|code| code.as_str())
                    .collect();
                if !unknown.is_empty() {
                    session.warn(format_args!(
                        "{}: the tariffs {unknown:?} are not configured, so their events are held",
                        file.file
                    ));
                }
            }
            let desk = Desk::new(store, &config);
            session.with_progress("Updating the views", |progress| store.views(desk.book())?.refresh(progress))?;
            summary.held =
                (summary.log_position - before <= SMALL_IMPORT).then(|| desk.held_since(before)).transpose()?;
        }
        let rows = table!("files", "Files", file in &files => {
            file: &file.file, accepted: file.accepted, stored: file.counts.stored, duplicates: file.counts.duplicates, refused: file.counts.refused,
        });
        let document = Document::new("Import", "").with(rows).with(Block::figures([
            ("Left to other partitions", Some(summary.counts.foreign).filter(|count| *count > 0).into()),
            ("Held events of these persons (`bestand check` lists them)", summary.held.into()),
            ("Log position", (summary.log_position as i64).to_string().into()),
        ]));
        session.show(&summary, &document, &[])?;
        all_accepted(&files)
    }
}

#[derive(clap::Args)]
pub struct Publish {
    #[command(flatten)]
    nats: NatsUrl,
    /// The format of the messages
    #[arg(long, default_value = "protobuf", value_parser = args::word::<Wire>())]
    wire: Wire,
    #[command(flatten)]
    files: Files,
}

impl Publish {
    pub fn run(self, session: &Session) -> Result<()> {
        let (settings, runtime) = (self.nats.over(&session.settings()?), crate::service::runtime()?);
        let mut publisher =
            runtime.block_on(async { Publisher::new(Nats::connect(&settings).await?, self.wire).await })?;
        // A message cannot be taken back, so each file is first imported into a scratch store, which finds its faults.
        let scratch = tempfile::tempdir()?;
        let mut trial = Writer::new(&Store::open(scratch.path(), Absent::Create)?, session.settings()?.run_events);
        let files = self.files.each(session, "Publishing", |source, hints, progress| {
            let mut file = import(&mut trial, source, hints, self.files.skip_refused, progress)?;
            file.counts.stored = 0;
            if file.accepted {
                let mut sent = Ok(());
                EventFile::read(source, hints, &mut |(_, record)| {
                    let Ok(record) = record else { return ControlFlow::Continue(()) };
                    sent = runtime.block_on(publisher.publish(&record));
                    file.counts.stored += 1;
                    if file.counts.stored.is_multiple_of(4096) {
                        progress(source.bytes_read() as usize, source.size() as usize);
                    }
                    if sent.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
                })?;
                sent.and_then(|()| runtime.block_on(publisher.confirm(0)))?;
            }
            Ok(file)
        })?;
        let (published, refused) =
            files.iter().fold((0, 0), |sum, file| (sum.0 + file.counts.stored, sum.1 + file.counts.refused));
        let result = json!({ "stream": settings.stream, "published": published, "refused": refused });
        session.say(&result, format!("Published {published} events to the stream {}.", settings.stream))?;
        all_accepted(&files)
    }
}
