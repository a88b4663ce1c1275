//! `export`.

use std::path::PathBuf;

use anyhow::Result;
use chrono::Datelike;

use super::args::Reckoning;
use super::known::Known;
use super::parse;
use super::session::Session;
use crate::base::calendar::{Date, is_year_end};
use crate::jobs::Exported;

#[derive(clap::Args)]
pub struct Export {
    /// A 31 December
    #[arg(long, value_name = "DATE", value_parser = year_end)]
    at: Date,
    /// A JSON Lines file, or one that ends in .csv
    #[arg(long, value_name = "FILE")]
    opening: PathBuf,
    /// Use only the events that had arrived by this log position or time; a date means its end
    #[arg(long, value_name = "POSITION|TIME", value_parser = Known::parse)]
    known_at: Option<Known>,
}

fn year_end(text: &str) -> Result<Date, String> {
    let day = parse::date(text)?;
    if is_year_end(day) { Ok(day) } else { Err("an opening balance is dated 31 December".to_owned()) }
}

impl Export {
    pub fn run(self, session: &Session) -> Result<()> {
        let reckoning = Reckoning { method: None, known_at: self.known_at };
        let exported = session.at_desk("Exporting", reckoning, |desk| desk.export(self.at.year(), &self.opening))?;
        let Exported { at, persons, covers, exits, held, .. } = exported;
        if held > 0 {
            session.warn(format_args!("{held} held events up to {at} are not in the file; `bestand check` lists them"));
        }
        let file = self.opening.display();
        session.say(
            &exported,
            format!("Wrote {covers} opening balances and {exits} exits of {persons} persons at {at} to {file}."),
        )
    }
}
