//! Runs the real binary on synthetic portfolios, and prints each step's time, peak memory and disk as Markdown.

mod console;
mod mixes;
mod nats;
mod options;
mod process;
mod queries;
mod reports;
mod site;
mod stream;
mod table;
mod year;

use std::fmt::Write;
use std::fs;

use anyhow::Result;
use clap::Parser;
use options::Options;
use site::Site;
use table::Tables;

const NEW_EVENTS: usize = 10_000;

impl Site<'_> {
    /// Amendments of covers from all over the portfolio, dated before the checkpoint.
    fn write_late_events(&self, covers: usize) -> Result<()> {
        let mut text = "person,cover,id,type,effective,risk_loading\n".to_owned();
        for (number, cover) in self.covers()?.step_by((covers / NEW_EVENTS).max(1)).take(NEW_EVENTS).enumerate() {
            writeln!(text, "{},new-{number},amendment,2024-12-31,0.1", cover?)?;
        }
        Ok(fs::write(self.path("new.csv"), text)?)
    }

    fn late_events_and_new_year(&self, covers: u64, tables: &mut Tables) -> Result<()> {
        tables.section("Late events, and the next year");
        tables.step("`value --covers` in an earlier year, from the events", &self.value("2024-12-31")?, "");
        self.write_late_events(covers as usize)?;
        self.value("2025-07-31")?;
        tables.step("`import` of 10,000 events of the year before", &self.run("import new.csv")?, "");
        tables.step("`value --covers` after them", &self.value("2025-08-01")?, "");
        tables.step("`close` after them", &self.run(year::CLOSE)?, "");
        let first_night = self.value("2026-01-01")?;
        let size = format_args!("{} MiB on disk, with two checkpoints and three views", self.mib_on_disk("data"));
        tables.step("the first `value --covers` of the next year", &first_night, size);
        Ok(())
    }

    fn others(&self, tables: &mut Tables) -> Result<()> {
        tables.section("The other commands");
        for command in [
            "check",
            "adjust KOMFORT --budget 1000000",
            "project --from 2025 --years 2",
            "verify",
            "backup backup.zip",
            "restore backup.zip --store restored",
        ] {
            tables.step(&format!("`{command}`"), &self.run(command)?, "");
        }
        Ok(fs::remove_dir_all(self.path("restored"))?)
    }
}

fn main_portfolio(options: &Options, tables: &mut Tables) -> Result<()> {
    let site = Site::new(options)?;
    let events = site.generate(options.persons)?;
    let year = site.year()?;
    year.print(&format!("{} persons", options.persons), tables)?;
    year.judge("usual mix", tables);
    if !options.no_mixes {
        site.with_shorter_history(tables)?;
        site.with_more_events(tables)?;
    }
    site.late_events_and_new_year(year.covers, tables)?;
    if !options.no_reports {
        site.reports(tables)?;
    }
    if !options.no_others {
        site.others(tables)?;
    }
    if !options.no_stream {
        site.stream(events, &year.first.json()?, tables)?;
    }
    if !options.no_console {
        site.console(tables)?;
    }
    Ok(())
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut tables = Tables::default();
    println!("Synthetic persons, on {} cores.", std::thread::available_parallelism()?);
    main_portfolio(&options, &mut tables)?;
    if !options.no_scale {
        mixes::scale(&options, &mut tables)?;
    }
    tables.finish();
    Ok(())
}
