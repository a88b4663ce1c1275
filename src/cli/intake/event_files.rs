//! The files of events that `import` and `publish` take.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::cli::args::Reading;
use crate::cli::session::Session;
use crate::input::{Fault, Hints, Source, read_map};
use crate::jobs::{Counts, Imported, Skipping};
use crate::system::parallel::Progress;

#[derive(clap::Args)]
pub struct Files {
    /// JSON Lines, CSV, xlsx or xls; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Take the rest of a file that has refused records
    #[arg(long)]
    skip_refused: bool,
    /// A TOML file that maps the columns of another system's table to the fields
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Take ids such as 1001.0, 1e+05 or NULL as they stand
    #[arg(long)]
    ids_as_written: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Files {
    pub fn hints(&self) -> Result<Hints> {
        let mut hints = Hints { ids_as_written: self.ids_as_written, ..self.reading.hints() };
        if let Some(path) = &self.map {
            hints.map = Some(read_map(&Source::file(path)?)?);
        }
        Ok(hints)
    }

    pub fn skipping(&self) -> Skipping {
        Skipping { refused: self.skip_refused, foreign: true }
    }

    pub fn sources(&self) -> impl Iterator<Item = Result<Source, Fault>> {
        self.files.iter().map(|path| Source::file(path))
    }

    /// Each file stands or falls by itself.
    pub fn take_each(
        session: &Session,
        what: &str,
        sources: impl IntoIterator<Item = Result<Source, Fault>>,
        mut take: impl FnMut(&Source, Progress<'_>) -> Result<Imported>,
    ) -> Result<Vec<Imported>> {
        let mut files = Vec::new();
        for source in sources {
            let imported = match source {
                Ok(source) => {
                    session.with_progress(&format!("{what} {}", source.name), |progress| take(&source, progress))?
                }
                Err(fault) => Imported { file: fault.file.clone(), faults: fault.into(), ..Imported::default() },
            };
            warn_of(session, &imported);
            files.push(imported);
        }
        Ok(files)
    }
}

fn warn_of(session: &Session, imported: &Imported) {
    for warning in &imported.warnings {
        session.warn(warning);
    }
    if imported.accepted && !imported.faults.is_empty() {
        session.warn(format_args!("skipped: {}", imported.faults));
    }
}

pub fn total_counts(files: &[Imported]) -> Counts {
    let mut counts = Counts::default();
    for file in files {
        counts.add(&file.counts);
    }
    counts
}

pub fn ensure_all_accepted(files: &[Imported]) -> Result<()> {
    let refusals: Vec<_> = files.iter().filter(|file| !file.accepted).map(why_refused).collect();
    ensure!(refusals.is_empty(), refusals.join("\n"));
    Ok(())
}

fn why_refused(file: &Imported) -> String {
    let hint = if file.counts.refused > 0 { " (--skip-refused takes the rest)" } else { "" };
    format!("{} was refused whole{hint}: {}", file.file, file.faults)
}
