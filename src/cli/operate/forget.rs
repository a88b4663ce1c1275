//! `forget`.

use anyhow::{Context, Result};

use crate::base::calendar::{Year, year_end};
use crate::cli::args::{Out, Reckoning};
use crate::cli::parse;
use crate::cli::session::Session;
use crate::jobs::{Forgetting, Whom, forget};
use crate::report::{Block, Document, Value, table};

/// The rows of each list on the terminal; a file has all.
const LISTED: usize = 20;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("whom").required(true))]
pub struct Forget {
    /// Everybody whose covers all ended before this year's last day, and the per-cover files of seals up to it
    #[arg(long, value_name = "YEAR", value_parser = parse::year(), group = "whom")]
    through: Option<Year>,
    /// One person who has no cover that ever counted
    #[arg(long, value_name = "ID", group = "whom")]
    person: Option<String>,
    /// Erase them; this cannot be undone, and needs the service stopped
    #[arg(long)]
    yes: bool,
    #[command(flatten)]
    out: Out,
}

impl Forget {
    pub fn run(self, session: &Session) -> Result<()> {
        let whom = self.through.map(Whom::Through).or(self.person.map(Whom::Person)).context("nobody is named")?;
        let forgetting = if self.yes {
            let config = session.config()?;
            session.with_progress("Erasing", |progress| forget(&session.globals.store, config, &whom, progress))?
        } else {
            session.at_desk("Looking", Reckoning::default(), |desk| desk.forgetting(&whom))?
        };
        session.write_all(&forgetting, &document(&forgetting, usize::MAX), &self.out.files)?;
        session.show(&forgetting, &document(&forgetting, LISTED), &[])
    }
}

fn document(forgetting: &Forgetting, listed: usize) -> Document {
    let title = |what: &str, count: usize| {
        if count > listed { format!("{what} ({listed} of {count}; --out FILE has all)") } else { what.to_owned() }
    };
    let Forgetting { persons, staying, .. } = forgetting;
    let chosen = table!("persons", title("Persons", persons.len()), person in persons.iter().take(listed) => {
        person: Value::text(person),
    });
    let staying = table!("staying", title("Stay for now", staying.len()), row in staying.iter().take(listed) => {
        person: &row.person,
        reason: &row.reason,
    });
    let years: Vec<_> = forgetting.cover_files.iter().map(Year::to_string).collect();
    let figures = Block::figures([
        ("Persons", persons.len().into()),
        ("Events", forgetting.events.into()),
        ("Refused messages", forgetting.refusals.into()),
        ("Sealed years that lose their per-cover file", (!years.is_empty()).then(|| years.join(", ")).into()),
        ("Persons who stay for now", (!forgetting.staying.is_empty()).then_some(forgetting.staying.len()).into()),
    ]);
    let heading = if forgetting.erased { "Erased" } else { "Would be erased" };
    let whom = forgetting.through.map(|year| format!("Persons whose covers all ended before {}", year_end(year)));
    let summary =
        Document::new(heading, whom.unwrap_or_default()).with(figures).with(Block::Text(what_follows(forgetting)));
    summary.with(chosen).with(staying)
}

fn what_follows(forgetting: &Forgetting) -> String {
    if forgetting.is_empty() {
        return "There is nothing to erase.".to_owned();
    }
    if forgetting.erased {
        let stream = forgetting.stream_sequence.map(|last| format!(", and the stream up to its message {last},"));
        return format!(
            "Older backups, files that were written earlier{} may still have them. The runbook says what to do.",
            stream.unwrap_or_default()
        );
    }
    let past = forgetting.through.map(|year| format!(" Then no day before the last of {year} can be valued any more."));
    format!(
        "Nothing was erased. --yes does it for good, and also deletes the store's folders replaced-TIME. It knows only \
         the events in the store, so let the service catch up first.{}",
        past.unwrap_or_default()
    )
}
