//! `generate`.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use crate::base::calendar::Year;
use crate::cli::parse;
use crate::cli::session::Session;
use crate::jobs::generate;
use crate::synthetic::Generator;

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
    #[arg(long, value_name = "YEAR", value_parser = parse::year())]
    pub until: Option<Year>,
}

pub struct Generated {
    pub events: u64,
    pub last_year: Year,
}

impl Generate {
    pub fn write(&self, session: &Session) -> Result<Generated> {
        let generator = Generator::new(&session.config()?.rules, self.seed, self.until);
        let events =
            session.with_progress("Generating", |progress| generate(&generator, self.persons, &self.out, progress))?;
        Ok(Generated { events, last_year: generator.last_year() })
    }

    pub fn run(self, session: &Session) -> Result<()> {
        let Generated { events, last_year } = self.write(session)?;
        let persons = self.persons;
        let file = self.out.display();
        let sentence = format!("Wrote {events} synthetic events of {persons} persons, up to {last_year}, to {file}.");
        session.say(&json!({ "persons": persons, "events": events, "until": last_year }), sentence)
    }
}
