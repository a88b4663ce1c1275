//! `value`, `explain`, `journal` and `runs`.

use std::path::PathBuf;

use anyhow::Result;

use super::args::{Out, Reckoning};
use super::parse;
use super::session::Session;
use crate::base::calendar::Date;
use crate::jobs::{CoverFile, Run};
use crate::report::{self, Document, pages, table};
use crate::store::{Absent, Folder};
use crate::system::files::{Keeping, NewFile};

#[derive(clap::Args)]
pub struct Value {
    /// The day [default: today]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    at: Option<Date>,
    /// Write one CSV row for each cover
    #[arg(long, value_name = "FILE")]
    covers: Option<PathBuf>,
    #[command(flatten)]
    reckoning: Reckoning,
    #[command(flatten)]
    out: Out,
}

impl Value {
    pub fn run(self, session: &Session) -> Result<()> {
        let mut covers = None;
        let valuation = session.at_desk("Valuing", self.reckoning, |desk| {
            if let Some(path) = &self.covers {
                covers = Some(NewFile::create(path, Keeping::Output)?);
            }
            let at = self.at.unwrap_or(desk.config.settings.today());
            desk.value(at, covers.as_mut().map(|file| CoverFile::new(file, session.globals.csv)))
        })?;
        // Closing syncs the store, which would wait for the system to write out the new file too.
        session.close()?;
        if let Some(file) = covers {
            file.finish()?;
        }
        session.show(&valuation, &pages::valuation(&valuation), &self.out.files)
    }
}

#[derive(clap::Args)]
pub struct Explain {
    /// The person's id
    person: String,
    /// The day [default: today]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    at: Option<Date>,
    #[command(flatten)]
    reckoning: Reckoning,
    #[command(flatten)]
    out: Out,
}

impl Explain {
    pub fn run(self, session: &Session) -> Result<()> {
        let at = self.at.unwrap_or(session.today()?);
        let explanation = session.at_desk("", self.reckoning, |desk| {
            let person = desk.known_person(&self.person)?;
            Ok(desk.explain(person, at))
        })?;
        session.show(&explanation, &pages::explanation(&explanation), &self.out.files)
    }
}

#[derive(clap::Args)]
pub struct Journal {
    /// The day whose valuation is in the books
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    from: Date,
    /// The day to take the books to
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    to: Date,
    /// Book at the end of each month between them
    #[arg(long)]
    monthly: bool,
    #[command(flatten)]
    reckoning: Reckoning,
    #[command(flatten)]
    out: Out,
}

impl Journal {
    pub fn run(self, session: &Session) -> Result<()> {
        let journal =
            session.at_desk("Valuing", self.reckoning, |desk| desk.journal(self.from, self.to, self.monthly))?;
        let mut document = Document::new(format!("Accrual from {} to {}", self.from, self.to), "Amounts in euros");
        // `add` would leave out a journal without lines.
        document.blocks.push(pages::journal(&journal).into());
        session.show(&journal, &document, &self.out.files)
    }
}

#[derive(clap::Args)]
pub struct Runs {
    /// The valuation date of an earlier run
    #[arg(value_parser = parse::date, requires = "to")]
    from: Option<Date>,
    /// That of a later one
    #[arg(value_parser = parse::date)]
    to: Option<Date>,
    #[command(flatten)]
    out: Out,
}

impl Runs {
    pub fn run(self, session: &Session) -> Result<()> {
        match self.from.zip(self.to) {
            Some((from, to)) => self.show_difference(session, from, to),
            None => self.list(session),
        }
    }

    fn show_difference(&self, session: &Session, from: Date, to: Date) -> Result<()> {
        let difference = session.at_desk("Valuing", Reckoning::default(), |desk| desk.difference(from, to))?;
        session.show(&difference, &pages::difference(&difference), &self.out.files)
    }

    fn list(&self, session: &Session) -> Result<()> {
        let folder = Folder::prepare(&session.globals.store, Absent::Refuse)?;
        let runs = Run::all(&folder)?;
        let published = Run::published(&folder);
        let rows = table!("runs", "Oldest first", Run { ran_at, valuation, .. } in &runs => {
            at: valuation.at,
            ran_at: report::Value::text(ran_at.format("%Y-%m-%d %H:%M:%S UTC")),
            log_position: valuation.provenance.log_position,
            covers: valuation.total.covers,
            monthly_premium: valuation.total.monthly_premium,
            reserve: valuation.balance_sheet_reserve,
            held: valuation.held,
            published: Some(valuation.at) <= published,
        });
        let document = Document::new(format!("Nightly runs: {}", runs.len()), "").with(rows);
        session.show(&runs, &document, &self.out.files)
    }
}
