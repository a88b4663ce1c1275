//! The tasks of `calibrate` that give costs and standby rates.

use anyhow::{Context, Error, Result, ensure};
use rust_decimal::{Decimal, dec};
use serde_json::json;

use crate::base::calendar::Age;
use crate::base::limits;
use crate::cli::args::{Out, Reckoning};
use crate::cli::parse;
use crate::cli::review::inputs::Which;
use crate::cli::session::Session;
use crate::input::Unit;
use crate::report::{Block, Document, pages, table};
use crate::review::calibrate::{self, CostData, SeniorBase};
use crate::tariff::Terms;

fn persons() -> impl Fn(&str) -> Result<Decimal, String> + Clone {
    parse::number(Unit::Plain, Decimal::ZERO..=dec!(100_000_000))
}

#[derive(clap::Args)]
pub struct UnitCosts {
    tariff: String,
    /// The representative age
    #[arg(long, value_parser = parse::age())]
    age: Age,
    /// Persons below the senior age
    #[arg(long, value_name = "N", value_parser = persons())]
    juniors: Decimal,
    /// Persons from the senior age on
    #[arg(long, value_name = "N", default_value = "0", value_parser = persons())]
    seniors: Decimal,
    /// What all of them cost in a year
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::ACTUAL))]
    costs: Decimal,
    /// What the juniors cost besides, in direct acquisition
    #[arg(long, value_name = "EUROS", default_value = "0", value_parser = parse::euros(limits::ACTUAL))]
    junior_costs: Decimal,
    /// The premium of which the seniors' costs are the common share
    #[arg(long, value_name = "PREMIUM", default_value = "senior", value_parser = parse::word::<SeniorBase>())]
    senior_base: SeniorBase,
    #[command(flatten)]
    which: Which,
}

impl UnitCosts {
    pub fn run(self, session: &Session, out: &Out) -> Result<()> {
        let tariff = session.tariff(&self.tariff)?;
        let basis = self.which.basis(session, tariff)?;
        let age = self.age;
        let values = basis.at(age);
        ensure!(values.insurable, "the tariff has no premium at age {age}");
        ensure!(
            values.saves,
            "the tariff builds no reserve at age {age}; for risk premiums, use `calibrate cost-rate`"
        );
        if basis.spec.cost_rate_for_adults && !values.cost_rate.is_zero() {
            session.warn("the unit costs pay for all of --costs, so the lines to paste have no cost_rate");
        }
        let data = CostData {
            net_premium: values.claims_value / values.annuity,
            zillmer_share: values.zillmer_rate / values.annuity,
            junior_loadings: basis.spec.junior.clone(),
            senior_loadings: basis.spec.senior.as_ref().unwrap_or(&basis.spec.junior).clone(),
            childrens_cost_rate: if basis.spec.cost_rate_for_adults {
                Decimal::ZERO
            } else {
                basis.spec.junior.cost_rate
            },
            juniors: self.juniors,
            seniors: self.seniors,
            costs: self.costs,
            junior_costs: self.junior_costs,
            senior_base: self.senior_base,
        };
        let costs = calibrate::unit_costs(&data).map_err(Error::msg)?;
        session.show(&costs, &pages::review::unit_costs(&costs), &out.files)
    }
}

#[derive(clap::Args)]
pub struct CostRate {
    /// The observed costs
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::ACTUAL))]
    costs: Decimal,
    /// The premiums of the same time
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::ACTUAL))]
    premiums: Decimal,
}

impl CostRate {
    pub fn run(self, session: &Session, out: &Out) -> Result<()> {
        ensure!(!self.premiums.is_zero(), "--premiums is 0, so the costs are no share of them");
        let share =
            calibrate::loaded_share(self.costs, self.premiums).context("the costs would take the whole premium")?;
        let line = format!("cost_rate = {share}");
        let result = json!({ "cost_rate": share, "basis": line });
        let rows = table!("cost_rate", "The observed share with its margin", share in [share] => {
            costs: self.costs,
            premiums: self.premiums,
            cost_rate: share,
        });
        let document = Document::new("Cost rate", "").with(rows).with(Block::Code(line));
        session.show(&result, &document, &out.files)
    }
}

#[derive(clap::Args)]
pub struct Standby {
    tariff: String,
    /// The length of a standby
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(Age).range(1..=100))]
    years: Age,
    #[command(flatten)]
    which: Which,
}

impl Standby {
    pub fn run(self, session: &Session, out: &Out) -> Result<()> {
        let tariff = session.tariff(&self.tariff)?;
        let basis = self.which.basis(session, tariff)?;
        ensure!(
            basis.spec.table.is_some(),
            "tariff {} builds no reserve, so a standby has no exact price",
            tariff.code
        );
        let day = self.which.day(session)?;
        let survey = session.at_desk("Pricing", Reckoning::default(), |desk| {
            desk.standby_survey(tariff, day, self.which.sex, self.years)
        })?;
        let rates = survey
            .rates(Terms::per_unit(basis), self.years)
            .with_context(|| format!("tariff {} has no active cover with a reserve on {day}", tariff.code))?;
        session.show(&rates, &pages::review::standby_rates(&rates), &out.files)
    }
}
