//! `project`.

use anyhow::{Result, bail};
use chrono::Datelike;
use rust_decimal::{Decimal, dec};

use crate::base::calendar::Year;
use crate::cli::args::{Out, Reckoning};
use crate::cli::parse;
use crate::cli::session::Session;
use crate::input::Unit;
use crate::report::pages;
use crate::review::project::Assumptions;
use crate::tariff::Role;

#[derive(clap::Args)]
pub struct Project {
    /// How many years
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(Year).range(1..=130))]
    years: Year,
    /// Start from the portfolio of this year's 31 December [default: last year]
    #[arg(long, value_name = "YEAR", value_parser = parse::year())]
    from: Option<Year>,
    /// Only the covers that are in this tariff at the start
    #[arg(long, value_name = "CODE")]
    tariff: Option<String>,
    #[command(flatten)]
    reckoning: Reckoning,
    #[command(flatten)]
    out: Out,
    /// Actual over calculated lapses
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = parse::factor(), help_heading = "Scenario")]
    lapse_factor: Decimal,
    /// Actual over calculated deaths
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = parse::factor(), help_heading = "Scenario")]
    mortality_factor: Decimal,
    /// Of every future year [default: none, so no direct credit]
    #[arg(long, value_name = "RATE", value_parser = parse::rate(dec!(0.5)), help_heading = "Scenario")]
    net_return: Option<Decimal>,
    /// Yearly rise of claims; every cover is then adjusted on each 1 January
    #[arg(long, value_name = "RATE", value_parser = parse::number(Unit::Rate, dec!(-0.2)..=dec!(0.2)), allow_negative_numbers = true, help_heading = "Scenario")]
    claims_inflation: Option<Decimal>,
}

impl Project {
    pub fn run(self, session: &Session) -> Result<()> {
        let last_year = session.today()?.year() - 1;
        let assumptions = Assumptions {
            from: self.from.unwrap_or(last_year),
            years: self.years,
            lapse_factor: self.lapse_factor,
            mortality_factor: self.mortality_factor,
            net_return: self.net_return,
            claims_inflation: self.claims_inflation,
        };
        let tariff = self.tariff.map(|code| session.tariff(&code)).transpose()?;
        if let Some(tariff) = tariff.filter(|tariff| tariff.role == Some(Role::Emergency)) {
            bail!("tariff {} is an emergency tariff; its persons are projected with their own tariffs", tariff.code);
        }
        let projection = session.at_desk("Projecting", self.reckoning, |desk| desk.project(assumptions, tariff))?;
        session.show(&projection, &pages::review::projection(&projection), &self.out.files)
    }
}
