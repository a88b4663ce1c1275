//! `runs`.

use anyhow::Result;

use super::args::{Out, Reckoning};
use super::parse;
use super::session::Session;
use crate::base::calendar::Date;
use crate::jobs::{KeptBack, Run};
use crate::report::{Document, pages};
use crate::store::{Absent, Folder};

#[derive(clap::Args)]
pub struct Runs {
    /// The valuation date of an earlier run
    #[arg(value_parser = parse::date, requires = "to")]
    from: Option<Date>,
    /// That of a later one
    #[arg(value_parser = parse::date)]
    to: Option<Date>,
    /// Show the run that is kept back, with its journal
    #[arg(long, conflicts_with_all = ["from", "release"])]
    kept_back: bool,
    /// Let accounting have the run of this day, although it is kept back
    #[arg(long, value_name = "DATE", value_parser = parse::date, conflicts_with = "from")]
    release: Option<Date>,
    #[command(flatten)]
    out: Out,
}

impl Runs {
    pub fn run(self, session: &Session) -> Result<()> {
        if let Some((from, to)) = self.from.zip(self.to) {
            return self.show_difference(session, from, to);
        }
        let folder = Folder::prepare(&session.globals.store, Absent::Refuse)?;
        match self.release {
            Some(day) => {
                let sentence =
                    format!("Released the run of {day}. The service publishes it, and goes on with later nights.");
                session.say(&KeptBack::release(&folder, day)?, sentence)
            }
            None if self.kept_back => self.show_kept_back(session, &folder),
            None => self.list(session, &folder),
        }
    }

    fn show_difference(&self, session: &Session, from: Date, to: Date) -> Result<()> {
        let difference = session.at_desk("Valuing", Reckoning::default(), |desk| desk.difference(from, to))?;
        session.show(&difference, &pages::difference(&difference), &self.out.files)
    }

    fn show_kept_back(&self, session: &Session, folder: &Folder) -> Result<()> {
        let kept = KeptBack::find(folder)?;
        let document = match &kept {
            Some(kept) => pages::valuation(&kept.run.valuation)
                .with(pages::journal(&kept.run.journal))
                .after_warnings([kept.warning()]),
            None => Document::new("No run is kept back.", ""),
        };
        session.show(&kept, &document, &self.out.files)
    }

    fn list(&self, session: &Session, folder: &Folder) -> Result<()> {
        let runs = Run::all(folder)?;
        let published = Run::published(folder)?;
        let rows = pages::runs("Oldest first", runs.iter().map(|run| (run.ran_at, &run.valuation)))
            .with_column("published", runs.iter().map(|run| (Some(run.day()) <= published).into()))
            .with_column("left_out", runs.iter().map(|run| run.valuation.left_out.into()));
        let document = Document::new(format!("Nightly runs: {}", runs.len()), "").with(rows);
        session.show(&runs, &document, &self.out.files)?;
        if let Some(released) = KeptBack::released(folder)? {
            session.warn(format_args!("the run of {} is released, and waits for the service", released.run.day()));
        } else if let Some(kept) = KeptBack::find(folder)? {
            session.warn(kept.warning());
        }
        Ok(())
    }
}
