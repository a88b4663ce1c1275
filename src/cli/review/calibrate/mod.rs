//! `calibrate`.

mod claims;
mod rates;

use anyhow::Result;

use crate::cli::args::Out;
use crate::cli::session::Session;

#[derive(clap::Args)]
pub struct Calibrate {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    out: Out,
}

#[derive(clap::Subcommand)]
enum Task {
    /// A straight line through raw claims, and the lowest base claim that covers them all
    Graduation(claims::Graduation),
    /// A tariff's profile, raised for selection that wears off
    Selection(claims::Selection),
    /// The base claim of a small tariff, from its own claims on a support tariff's profile
    SmallTariff(claims::SmallTariff),
    /// Unisex claims from a tariff's bases for women and men
    Unisex(claims::Unisex),
    /// Unit costs from observed costs, by iteration at a representative age
    UnitCosts(rates::UnitCosts),
    /// The cost_rate of risk premiums and daily allowances
    CostRate(rates::CostRate),
    /// Flat standby rates from the exact prices of the tariff's active covers
    Standby(rates::Standby),
}

impl Calibrate {
    pub fn run(self, session: &Session) -> Result<()> {
        match self.task {
            Task::Graduation(task) => task.run(session, &self.out),
            Task::Selection(task) => task.run(session, &self.out),
            Task::SmallTariff(task) => task.run(session, &self.out),
            Task::Unisex(task) => task.run(session, &self.out),
            Task::UnitCosts(task) => task.run(session, &self.out),
            Task::CostRate(task) => task.run(session, &self.out),
            Task::Standby(task) => task.run(session, &self.out),
        }
    }
}
