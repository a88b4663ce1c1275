//! Runs the real binary on a synthetic portfolio, and prints each step's time, peak memory and disk as Markdown.

mod console;
mod process;
mod reports;
mod stream;

use std::fmt::Write;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use process::{Measured, disk_bytes, measure};

const NEW_EVENTS: usize = 10_000;
const REPEATS: u32 = 5;

#[derive(Parser)]
struct Options {
    #[arg(long, default_value_t = 1_000_000)]
    persons: u64,
    /// A Python script with the commands `prepare DIR COVERS` and `run DIR`, to time beside the valuation
    #[arg(long)]
    baseline: Option<PathBuf>,
    /// Another build of bestand to measure in place of this one, such as the last release
    #[arg(long, default_value = env!("CARGO_BIN_EXE_bestand"))]
    program: PathBuf,
    /// Leave out the steps through JetStream
    #[arg(long)]
    no_stream: bool,
    /// Leave out the console
    #[arg(long)]
    no_console: bool,
    /// Leave out the reports
    #[arg(long)]
    no_reports: bool,
    /// Leave out the commands that have no target for their time
    #[arg(long)]
    no_others: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

struct Bench {
    options: Options,
    folder: tempfile::TempDir,
}

fn row(step: &str, measured: &Measured, remark: impl std::fmt::Display) {
    println!("| {step} | {:.2} | {} | {remark} |", measured.seconds, measured.peak_mib);
}

impl Bench {
    fn run(&self, arguments: &str) -> Result<Measured> {
        let mut command = Command::new(fs::canonicalize(&self.options.program)?);
        command
            .args(arguments.split(' '))
            .args(["--format", "json", "--log", "warn"])
            .env("BESTAND_READ_TOKEN", stream::TOKEN);
        measure(command.current_dir(&self.folder))
    }

    fn baseline(&self, arguments: &[&str]) -> Result<Option<Measured>> {
        let run = |script| {
            measure(Command::new("python3").arg(fs::canonicalize(script)?).args(arguments).current_dir(&self.folder))
        };
        self.options.baseline.as_ref().map(run).transpose()
    }

    fn size(&self, name: &str) -> String {
        format!("{} MiB on disk", disk_bytes(&self.folder.path().join(name)) >> 20)
    }

    /// Each run is a new process on a new day, in turn with the baseline.
    fn nightly(&self, month: u32) -> Result<(Measured, Option<Measured>)> {
        let mut ours = Vec::new();
        let mut theirs = Vec::new();
        for day in 1..=REPEATS {
            ours.push(self.run(&format!("value --at 2025-{month:02}-{day:02} --covers ours.csv"))?);
            theirs.extend(self.baseline(&["run", "."])?);
        }
        Ok((Measured::median(ours), (!theirs.is_empty()).then(|| Measured::median(theirs))))
    }

    /// Back-dated amendments of covers from all over the portfolio.
    fn write_new_events(&self, covers: usize) -> Result<()> {
        let rows = BufReader::new(File::open(self.folder.path().join("ours.csv"))?)
            .lines()
            .skip(1)
            .step_by((covers / NEW_EVENTS).max(1));
        let mut text = "person,cover,id,type,effective,risk_loading\n".to_owned();
        for (number, row) in rows.take(NEW_EVENTS).enumerate() {
            writeln!(
                text,
                "{},new-{number},amendment,2025-08-05,0.1",
                row?.split(',').take(2).collect::<Vec<_>>().join(",")
            )?;
        }
        Ok(fs::write(self.folder.path().join("new.csv"), text)?)
    }

    /// Returns a valuation of the imported events alone.
    fn valuations(&self) -> Result<serde_json::Value> {
        let first = self.run("value --at 2025-07-31 --covers ours.csv")?;
        let covers = first.json()?["total"]["covers"].as_u64().context("no covers")?;
        self.baseline(&["prepare", ".", &covers.to_string()])?;
        let (nightly, baseline) = self.nightly(8)?;
        let against = |measured: &Measured| {
            baseline
                .as_ref()
                .map_or(String::new(), |baseline| format!("{:.2} × baseline", measured.seconds / baseline.seconds))
        };
        baseline.iter().for_each(|baseline| row("baseline", baseline, format_args!("{covers} covers")));
        row(
            "`value --covers`, folding every history into a view",
            &first,
            format_args!("{}; {}", against(&first), self.size("data")),
        );
        row("`value --covers` on a new day", &nightly, against(&nightly));
        self.write_new_events(covers as usize)?;
        row("`import` of 10,000 more events", &self.run("import new.csv")?, "");
        let (after, _) = self.nightly(9)?;
        row("`value --covers` after them", &after, format_args!("{:.2} × before", after.seconds / nightly.seconds));
        let closing = self.run("close 2025 --out package")?;
        row("`close`", &closing, against(&closing));
        first.json()
    }

    fn others(&self) -> Result<()> {
        for command in [
            "check",
            "adjust KOMFORT --budget 1000000",
            "project --from 2025 --years 2",
            "verify",
            "backup backup.zip",
            "restore backup.zip --store restored",
        ] {
            row(&format!("`{command}`"), &self.run(command)?, "");
        }
        Ok(fs::remove_dir_all(self.folder.path().join("restored"))?)
    }

    fn stream(&self, events: u64, imported: &serde_json::Value) -> Result<()> {
        let server = stream::Server::start(self.folder.path())?;
        let address = stream::free_address()?;
        let ended = AtomicBool::new(false);
        let rate = |seconds: f64| format!("{:.0} events/s", events as f64 / seconds);
        let published = self.run(&format!("publish events.jsonl --nats {}", server.url))?;
        row("`publish`", &published, rate(published.seconds));
        let bare = server.bare_pull(events)?;
        println!("| bare pull consumer | {bare:.2} | | {} |", rate(bare));
        let (served, times) = std::thread::scope(|scope| {
            let client = scope.spawn(|| {
                stream::query_until(&ended, &address, "/v1/persons/PERSON?at=2025-08-16", self.options.persons)
            });
            let served =
                self.run(&format!("serve --until-idle --store streamed --nats {} --listen {address}", server.url));
            ended.store(true, Ordering::Relaxed);
            (served, client.join().unwrap_or_default())
        });
        let served = served?;
        row(
            "catching up, while queried",
            &served,
            format_args!(
                "{}, {:.2} × the bare rate; {}",
                rate(served.seconds),
                bare / served.seconds,
                self.size("streamed")
            ),
        );
        println!("| a person's query meanwhile | | | {times} |");
        ensure!(
            self.run("value --at 2025-07-31 --store streamed")?.json()? == *imported,
            "the streamed store differs from the imported one"
        );
        Ok(())
    }
}

fn main() -> Result<()> {
    let bench = Bench { options: Options::parse(), folder: tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))? };
    bench.run("init")?;
    let generated = bench.run(&format!("generate --persons {} --seed 1 --out events.jsonl", bench.options.persons))?;
    let events = generated.json()?["events"].as_u64().context("no events")?;
    println!(
        "{} synthetic persons, {events} events, {} cores\n",
        bench.options.persons,
        std::thread::available_parallelism()?
    );
    println!("| Step | Seconds | Peak MiB | |\n| --- | ---: | ---: | --- |");
    row("`generate`", &generated, bench.size("events.jsonl"));
    let imported = bench.run("import events.jsonl")?;
    row(
        "`import`",
        &imported,
        format_args!("{:.0} events/s; {}", events as f64 / imported.seconds, bench.size("data")),
    );
    let valuation = bench.valuations()?;
    if !bench.options.no_reports {
        bench.reports()?;
    }
    if !bench.options.no_others {
        bench.others()?;
    }
    if !bench.options.no_stream {
        bench.stream(events, &valuation)?;
    }
    if !bench.options.no_console {
        bench.console()?;
    }
    Ok(())
}
