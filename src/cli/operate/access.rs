//! `access`.

use anyhow::Result;

use crate::base::calendar::Date;
use crate::base::names::PersonId;
use crate::cli::args::Out;
use crate::cli::parse;
use crate::cli::session::Session;
use crate::input::Cell;
use crate::report::{Document, Value, table};
use crate::store::{Absent, Folder, Look};

#[derive(clap::Args)]
pub struct Access {
    /// Only the looks at this person
    #[arg(long, value_name = "ID", value_parser = person)]
    person: Option<PersonId>,
    /// Only those with the token of this name
    #[arg(long)]
    name: Option<String>,
    /// Only those from this day on, in UTC
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    since: Option<Date>,
    #[command(flatten)]
    out: Out,
}

/// As input would have stored the id.
fn person(text: &str) -> Result<PersonId, String> {
    Cell::text(text).name().map(PersonId::from)
}

impl Access {
    pub fn run(self, session: &Session) -> Result<()> {
        let folder = Folder::prepare(&session.globals.store, Absent::Refuse)?;
        let mut looks = Vec::new();
        let broken = Look::each(&folder, |look| looks.extend(self.narrow(look)))?;
        if broken > 0 {
            session.warn(format_args!("{broken} lines of the access record were cut short, as by a crash"));
        }
        let rows = table!("looks", "Oldest first", (look, person) in looks.iter().flat_map(with_each_person) => {
            time: look.time,
            name: Value::text(&look.name),
            route: Value::text(&look.route),
            person: if look.everybody { Value::from("(all)") } else { person.into() },
        });
        let document = Document::new(format!("Recorded requests: {}", looks.len()), "").with(rows);
        session.show(&looks, &document, &self.out.files)
    }

    /// What is asked for of the look. The answer for one person names no other.
    fn narrow(&self, mut look: Look) -> Option<Look> {
        if let Some(wanted) = &self.person {
            look.persons.retain(|person| person == wanted);
        }
        let is_wanted = (self.person.is_none() || look.everybody || !look.persons.is_empty())
            && self.name.as_ref().is_none_or(|name| *name == look.name)
            && self.since.is_none_or(|since| since <= look.time.date_naive());
        is_wanted.then_some(look)
    }
}

/// A look with nobody in it has one row too.
fn with_each_person(look: &Look) -> impl Iterator<Item = (&Look, Option<&PersonId>)> {
    (0..look.persons.len().max(1)).map(move |place| (look, look.persons.get(place)))
}
