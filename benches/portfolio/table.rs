//! What the benchmark prints: each step as it ends, and then the ratios beside their targets.

use std::fmt::{self, Display};

use crate::process::Measured;

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
}

impl Target {
    fn is_met_by(self, figure: f64) -> bool {
        match self {
            Self::AtMost(most) => figure <= most,
            Self::AtLeast(least) => figure >= least,
        }
    }
}

impl Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtMost(most) => write!(formatter, "≤ {most:.2}"),
            Self::AtLeast(least) => write!(formatter, "≥ {least:.2}"),
        }
    }
}

#[derive(Default)]
pub struct Tables {
    ratios: Vec<String>,
    /// Of all steps of bestand.
    peak_mib: u64,
}

impl Tables {
    pub fn section(&self, title: impl Display) {
        println!("\n{title}\n\n| Step | Seconds | Peak MiB | |\n| --- | ---: | ---: | --- |");
    }

    pub fn step(&mut self, step: &str, measured: &Measured, remark: impl Display) {
        self.peak_mib = self.peak_mib.max(measured.peak_mib);
        println!("| {step} | {:.2} | {} | {remark} |", measured.seconds, measured.peak_mib);
    }

    /// Of what bestand is compared with.
    pub fn yardstick(&self, step: &str, seconds: f64, remark: impl Display) {
        println!("| {step} | {seconds:.2} | | {remark} |");
    }

    pub fn remark(&self, step: impl Display, remark: impl Display) {
        println!("| {step} | | | {remark} |");
    }

    pub fn ratio(&mut self, what: impl Display, figure: f64, target: Target) {
        let verdict = if target.is_met_by(figure) { "met" } else { "**missed**" };
        self.ratios.push(format!("| {what} | {figure:.2} | {target} | {verdict} |"));
    }

    pub fn finish(mut self) {
        self.ratio("the most memory of any step, in GiB", self.peak_mib as f64 / 1024.0, Target::AtMost(1.0));
        println!("\n| Ratio | Measured | Target | |\n| --- | ---: | ---: | --- |\n{}", self.ratios.join("\n"));
    }
}
