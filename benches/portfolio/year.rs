//! The work of the open year, 2025: nights, changes of the configuration, and the closing.

use std::fs;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::process::Measured;
use crate::site::Site;
use crate::table::{Tables, Target};

pub const CLOSE: &str = "close 2025 --out package";
const YEAR_FILE: &str = "config/years/2025.toml";
const TARIFF_FILE: &str = "config/tariffs/KOMFORT.toml";
/// That of the tariff's last basis.
const LAST_BASIS_DAY: &str = "2027-01-01";
const ROUNDS: u32 = 5;

/// Each is the median of its rounds.
pub struct Year {
    pub import: Measured,
    /// It folds every history, and writes the first checkpoint.
    pub first: Measured,
    pub new_day: Measured,
    changed_year: Measured,
    future_basis: Measured,
    pub closing: Measured,
    baseline: Option<Measured>,
    pub covers: u64,
    imported_mib: u64,
    valued_mib: u64,
}

impl Site<'_> {
    /// Each time another one, so that nothing that was derived under the year's file stays valid.
    fn change_net_return(&self) -> Result<()> {
        let text = fs::read_to_string(self.path(YEAR_FILE))?;
        let (_, rest) = text.split_once("\nnet_return = ").context("no net return")?;
        let old = rest.split_whitespace().next().context("no net return")?;
        let new = old.parse::<f64>()? + 0.0001;
        let changed = text.replace(&format!("\nnet_return = {old}"), &format!("\nnet_return = {new:.4}"));
        Ok(fs::write(self.path(YEAR_FILE), changed)?)
    }

    fn add_future_basis(&self, original: &str, year: u32) -> Result<()> {
        let (_, last) = original.rsplit_once("[[basis]]").context("no basis")?;
        let future = last.replace(LAST_BASIS_DAY, &format!("{year}-01-01"));
        Ok(fs::write(self.path(TARIFF_FILE), format!("{original}\n[[basis]]{future}"))?)
    }

    pub fn value(&self, day: &str) -> Result<Measured> {
        self.run(&format!("value --at {day} --covers ours.csv"))
    }

    /// Imports `events.jsonl`. Every step is a new process, and each round has the baseline too.
    pub fn year(&self) -> Result<Year> {
        let import = self.run("import events.jsonl")?;
        let imported_mib = self.mib_on_disk("data");
        let first = self.value("2025-07-31")?;
        let covers = covers_in(&first.json()?)?;
        self.baseline(&["prepare", ".", &covers.to_string()])?;
        let year_file = fs::read_to_string(self.path(YEAR_FILE))?;
        let tariff_file = fs::read_to_string(self.path(TARIFF_FILE))?;
        let mut closing = Vec::new();
        let mut changed_year = Vec::new();
        let mut new_day = Vec::new();
        let mut future_basis = Vec::new();
        let mut baseline = Vec::new();
        for round in 1..=ROUNDS {
            self.change_net_return()?;
            closing.push(self.run(CLOSE)?);
            self.change_net_return()?;
            changed_year.push(self.value(&format!("2025-08-0{round}"))?);
            new_day.push(self.value(&format!("2025-09-0{round}"))?);
            self.add_future_basis(&tariff_file, 2027 + round)?;
            future_basis.push(self.value(&format!("2025-10-0{round}"))?);
            baseline.extend(self.baseline(&["run", "."])?);
        }
        fs::write(self.path(YEAR_FILE), year_file)?;
        fs::write(self.path(TARIFF_FILE), tariff_file)?;
        Ok(Year {
            import,
            first,
            new_day: Measured::median(new_day),
            changed_year: Measured::median(changed_year),
            future_basis: Measured::median(future_basis),
            closing: Measured::median(closing),
            baseline: (!baseline.is_empty()).then(|| Measured::median(baseline)),
            covers,
            imported_mib,
            valued_mib: self.mib_on_disk("data"),
        })
    }
}

fn covers_in(valuation: &Value) -> Result<u64> {
    valuation["total"]["covers"].as_u64().context("no covers")
}

impl Year {
    /// Each step that is repeated, with its target as a multiple of the baseline.
    pub fn repeated(&self) -> [(&'static str, &Measured, f64); 4] {
        [
            ("`value --covers` on a new day", &self.new_day, 0.25),
            ("`value --covers` after the year's file has changed", &self.changed_year, 1.5),
            ("`value --covers` after a future basis was added", &self.future_basis, 1.5),
            ("`close` after the year's file has changed", &self.closing, 2.5),
        ]
    }

    pub fn print(&self, title: &str, tables: &mut Tables) -> Result<()> {
        let events = &self.import.json()?["log_position"];
        tables.section(format_args!("{title}: {events} events, {} covers in force", self.covers));
        tables.step("`import`", &self.import, format_args!("{} MiB on disk", self.imported_mib));
        tables.step("the first `value --covers`, from the events", &self.first, "");
        for (step, measured, _) in self.repeated() {
            tables.step(step, measured, "");
        }
        tables.remark("the store after all rounds", format_args!("{} MiB on disk", self.valued_mib));
        if let Some(baseline) = &self.baseline {
            tables.yardstick("baseline", baseline.seconds, format_args!("{} MiB", baseline.peak_mib));
        }
        Ok(())
    }

    pub fn judge(&self, mix: &str, tables: &mut Tables) {
        if let Some(baseline) = &self.baseline {
            for (step, measured, most) in self.repeated() {
                let what = format_args!("{mix}: {step}, to the baseline");
                tables.ratio(what, measured.seconds / baseline.seconds, Target::AtMost(most));
            }
        }
        let growth = self.valued_mib as f64 / self.imported_mib as f64;
        tables.ratio(
            format_args!("{mix}: the store with checkpoint and view, to its events alone"),
            growth,
            Target::AtMost(1.5),
        );
    }
}
