//! `value`, `explain` and `journal`.

use std::path::PathBuf;

use anyhow::Result;

use super::args::{Out, Reckoning};
use super::parse;
use super::session::Session;
use crate::base::calendar::{Date, is_year_end};
use crate::jobs::{Accrual, CoverFile, merge, read_booked};
use crate::report::{Document, pages};
use crate::system::files::{Keeping, NewFile};
use crate::valuation::Valuation;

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
        if let Some((file, path)) = covers.zip(self.covers) {
            let is_plain = file.is_plain();
            file.finish()?;
            if is_plain {
                merge::describe_covers(&path, &valuation)?;
            }
        }
        show_valuation(session, &valuation, &self.out)
    }
}

pub fn show_valuation(session: &Session, valuation: &Valuation, out: &Out) -> Result<()> {
    if let Some(warning) = valuation.warning() {
        session.warn(warning);
    }
    session.show(valuation, &pages::valuation(valuation), &out.files)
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
    /// The period's journals that are booked already, as JSON; gives the rest, with what has been dated back since
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "monthly")]
    booked: Vec<PathBuf>,
    #[command(flatten)]
    reckoning: Reckoning,
    #[command(flatten)]
    out: Out,
}

impl Journal {
    pub fn run(self, session: &Session) -> Result<()> {
        let booked = read_booked(&self.booked, self.from, self.to)?;
        let Accrual { mut journal, warning } =
            session.at_desk("Valuing", self.reckoning, |desk| desk.journal(self.from, self.to, self.monthly))?;
        if let Some(warning) = warning {
            session.warn(warning);
        }
        if !self.booked.is_empty() {
            journal = journal.less(&booked, self.to);
        } else if !is_year_end(self.from) {
            session.warn(format!(
                "the journal starts from {} as it is known today, so it lacks what was dated back since that day was \
                 booked; to get that too, start from the last 31 December, and give --booked",
                self.from
            ));
        }
        let mut document = Document::new(format!("Accrual from {} to {}", self.from, self.to), "Amounts in euros");
        // `add` would leave out a journal without lines.
        document.blocks.push(pages::journal(&journal).into());
        session.show(&journal, &document, &self.out.files)
    }
}
