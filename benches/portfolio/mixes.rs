//! The same persons with more events or a shorter history, and more and fewer of them.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::options::Options;
use crate::process::Measured;
use crate::site::Site;
use crate::table::{Tables, Target};
use crate::year::CLOSE;

const LAST_YEAR: usize = 2025;
/// Each cover of the denser portfolio has one more adjustment in so many years.
const ADJUSTED_EVERY: usize = 3;
/// The short history starts with opening balances of this year's end.
const MIGRATION_YEAR: usize = 2020;
const ROUNDS: usize = 5;

/// What the mixes read of an event.
#[derive(Deserialize)]
struct Event {
    person: String,
    cover: String,
    #[serde(rename = "type")]
    event_type: String,
    effective: String,
}

impl Event {
    fn year(&self) -> Result<usize> {
        Ok(self.effective.get(..4).context("no year")?.parse()?)
    }
}

impl Site<'_> {
    pub fn lines(&self, name: &str) -> Result<impl Iterator<Item = std::io::Result<String>>> {
        Ok(BufReader::new(File::open(self.path(name))?).lines())
    }

    /// Each as `person,cover`, from the last per-cover file.
    pub fn covers(&self) -> Result<impl Iterator<Item = Result<String>>> {
        Ok(self.lines("ours.csv")?.skip(1).map(|row| Ok(Vec::from_iter(row?.split(',').take(2)).join(","))))
    }

    /// These persons, with a further adjustment of each cover in force in every third year since it began.
    pub fn with_more_events(&self, tables: &mut Tables) -> Result<()> {
        self.value("2025-12-31")?;
        let in_force: HashSet<_> = self.covers()?.collect::<Result<_>>()?;
        let dense = Site::new(self.options)?;
        fs::copy(self.path("events.jsonl"), dense.path("events.jsonl"))?;
        let mut out = BufWriter::new(File::options().append(true).open(dense.path("events.jsonl"))?);
        for (number, line) in self.lines("events.jsonl")?.enumerate() {
            let event: Event = serde_json::from_str(&line?)?;
            let Event { person, cover, .. } = &event;
            let is_start = matches!(&*event.event_type, "entry" | "opening_balance");
            if !is_start || !in_force.contains(&format!("{person},{cover}")) {
                continue;
            }
            for year in (event.year()? + 1 + number % ADJUSTED_EVERY..=LAST_YEAR).step_by(ADJUSTED_EVERY) {
                let names = format!(r#""id":"A{year}-{person}-{cover}","person":"{person}","cover":"{cover}""#);
                writeln!(out, r#"{{{names},"type":"premium_adjustment","effective":"{year}-01-01"}}"#)?;
            }
        }
        out.flush()?;
        let year = dense.year()?;
        year.print("More events", tables)?;
        year.judge("more events", tables);
        Ok(())
    }

    /// The closing of these persons, against that of a store to which they were migrated five years ago.
    pub fn with_shorter_history(&self, tables: &mut Tables) -> Result<()> {
        let short = Site::new(self.options)?;
        let opening = short.path("events.jsonl");
        self.run(&format!("export --at {MIGRATION_YEAR}-12-31 --opening opening.jsonl"))?;
        fs::rename(self.path("opening.jsonl"), &opening)?;
        let mut out = BufWriter::new(File::options().append(true).open(opening)?);
        for line in self.lines("events.jsonl")? {
            let line = line?;
            if serde_json::from_str::<Event>(&line)?.year()? > MIGRATION_YEAR {
                writeln!(out, "{line}")?;
            }
        }
        out.flush()?;
        short.run("import events.jsonl")?;
        short.run(CLOSE)?;
        let mut long_runs = Vec::new();
        let mut short_runs = Vec::new();
        for _ in 0..ROUNDS {
            long_runs.push(self.run(CLOSE)?);
            short_runs.push(short.run(CLOSE)?);
        }
        tables.section("The length of the history");
        let [long, short] = [long_runs, short_runs].map(Measured::median);
        for (step, measured) in [("`close` after 25 years", &long), ("`close` after 5 years", &short)] {
            tables.step(step, measured, format_args!("{} covers", measured.json()?["covers"]));
        }
        tables.ratio(
            "`close` after 25 years of history, to that after 5",
            long.seconds / short.seconds,
            Target::AtMost(1.3),
        );
        Ok(())
    }
}

/// Half as many persons, and five times as many.
pub fn scale(options: &Options, tables: &mut Tables) -> Result<()> {
    let mut year_of = |persons: u64| {
        let site = Site::new(options)?;
        site.generate(persons)?;
        let year = site.year()?;
        year.print(&format!("{persons} persons"), tables)?;
        anyhow::Ok(year)
    };
    let few = year_of(options.persons / 2)?;
    let many = year_of(options.persons * 5)?;
    let mut judge = |step: &str, few: &Measured, many: &Measured| {
        tables.ratio(format_args!("ten times the persons: {step}"), many.seconds / few.seconds, Target::AtMost(11.0));
    };
    judge("`import`", &few.import, &many.import);
    judge("the first `value --covers`", &few.first, &many.first);
    for ((step, few, _), (_, many, _)) in few.repeated().into_iter().zip(many.repeated()) {
        judge(step, few, many);
    }
    Ok(())
}
