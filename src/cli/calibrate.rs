//! `calibrate`.

use std::path::PathBuf;

use anyhow::{Context, Error, Result, ensure};
use rust_decimal::{Decimal, dec};
use serde_json::json;

use super::Session;
use super::args::{self, Out, Reading, Reckoning};
use super::review::{Which, observations};
use crate::base::calendar::Age;
use crate::base::limits;
use crate::input::Unit;
use crate::report::{Block, Document, pages, table};
use crate::review::basis_for;
use crate::review::calibrate::{self, Claims, CostData};
use crate::tariff::{Sex, Terms};

#[derive(clap::Args)]
pub struct Calibrate {
    #[command(subcommand)]
    task: Task,
    #[command(flatten)]
    out: Out,
}

#[derive(clap::Args)]
struct Observed {
    /// Columns age, exposure and claims; several rows of one age are added up
    #[arg(long, value_name = "FILE")]
    claims: PathBuf,
    /// The claims are per person (Kopfschäden)
    #[arg(long, conflicts_with = "totals", required_unless_present = "totals")]
    per_person: bool,
    /// The claims are each row's total, as for `trigger`
    #[arg(long)]
    totals: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Observed {
    fn rows(&self, session: &Session) -> Result<Vec<crate::review::trigger::Observation>> {
        let mut rows = observations(session, &self.claims, &self.reading, false)?;
        rows.iter_mut().filter(|_| self.per_person).for_each(|row| row.claims *= row.exposure);
        Ok(rows)
    }
}

fn persons() -> impl Fn(&str) -> Result<Decimal, String> + Clone {
    args::number(Unit::Plain, Decimal::ZERO..=dec!(100_000_000))
}

#[derive(clap::Subcommand)]
enum Task {
    /// A straight line through raw claims, and the lowest base claim that covers them all
    Graduation {
        /// The age at which the profile is 1
        #[arg(long, value_name = "AGE", value_parser = args::age())]
        reference_age: Age,
        /// The profile's first age [default: the first observed]
        #[arg(long, value_name = "AGE", value_parser = args::age())]
        first_age: Option<Age>,
        /// Its last age [default: the last observed]
        #[arg(long, value_name = "AGE", value_parser = args::age())]
        last_age: Option<Age>,
        #[command(flatten)]
        observed: Observed,
    },
    /// A tariff's profile, raised for selection that wears off
    Selection {
        tariff: String,
        /// Up to this age the claims stay
        #[arg(long, value_name = "AGE", value_parser = args::age())]
        limit_age: Age,
        /// The years over which they rise
        #[arg(long, value_name = "YEARS", value_parser = args::age())]
        span: Age,
        /// What they are multiplied by after that
        #[arg(long, value_parser = args::rate(Decimal::TEN))]
        factor: Decimal,
        #[command(flatten)]
        which: Which,
    },
    /// The base claim of a small tariff, from its own claims on a support tariff's profile
    SmallTariff {
        /// The support tariff
        support: String,
        #[command(flatten)]
        which: Which,
        #[command(flatten)]
        observed: Observed,
    },
    /// Unisex claims from a tariff's bases for women and men
    Unisex {
        tariff: String,
        /// The share of women
        #[arg(long, value_name = "SHARE", value_parser = args::rate(Decimal::ONE))]
        women: Decimal,
        /// For extra benefits
        #[arg(long, value_name = "RATE", default_value = "0", value_parser = args::rate(Decimal::TEN))]
        uplift: Decimal,
        /// The age at which the profile is 1
        #[arg(long, value_name = "AGE", default_value_t = 43, value_parser = args::age())]
        reference_age: Age,
        #[command(flatten)]
        which: Which,
    },
    /// Unit costs from observed costs, by iteration at a representative age
    UnitCosts {
        tariff: String,
        /// The representative age
        #[arg(long, value_parser = args::age())]
        age: Age,
        /// Persons below the senior age
        #[arg(long, value_name = "N", value_parser = persons())]
        juniors: Decimal,
        /// Persons from the senior age on
        #[arg(long, value_name = "N", default_value = "0", value_parser = persons())]
        seniors: Decimal,
        /// What all of them cost in a year
        #[arg(long, value_name = "EUROS", value_parser = args::euros(limits::ACTUAL))]
        costs: Decimal,
        /// What the juniors cost besides, in direct acquisition
        #[arg(long, value_name = "EUROS", default_value = "0", value_parser = args::euros(limits::ACTUAL))]
        junior_costs: Decimal,
        #[command(flatten)]
        which: Which,
    },
    /// The cost_rate of risk premiums and daily allowances
    CostRate {
        /// The observed costs
        #[arg(long, value_name = "EUROS", value_parser = args::euros(limits::ACTUAL))]
        costs: Decimal,
        /// The premiums of the same time
        #[arg(long, value_name = "EUROS", value_parser = args::euros(limits::ACTUAL))]
        premiums: Decimal,
    },
    /// Flat standby rates from the exact prices of the tariff's active covers
    Standby {
        tariff: String,
        /// The length of a standby
        #[arg(long, value_name = "K", value_parser = clap::value_parser!(Age).range(1..=100))]
        years: Age,
        #[command(flatten)]
        which: Which,
    },
}

impl Calibrate {
    pub fn run(self, session: &Session) -> Result<()> {
        let outs = &self.out.files;
        let show = |title, claims: Result<Claims, String>| {
            claims
                .map_err(Error::msg)
                .and_then(|claims| session.show(&claims, &pages::review::claims(title, &claims), outs))
        };
        match self.task {
            Task::Graduation { reference_age, first_age, last_age, observed } => {
                show("Graduation", calibrate::graduate(&observed.rows(session)?, reference_age, (first_age, last_age)))
            }
            Task::Selection { tariff, limit_age, span, factor, which } => {
                show("Selection", calibrate::selection(which.basis(session, &tariff)?.1, limit_age, span, factor))
            }
            Task::SmallTariff { support, which, observed } => {
                let claims = calibrate::small_tariff(which.basis(session, &support)?.1, &observed.rows(session)?);
                show("Small tariff", claims.map_err(|cause| format!("{}: {cause}", observed.claims.display())))
            }
            Task::Unisex { tariff, women, uplift, reference_age, which } => {
                let (tariff, day) = (session.tariff(&tariff)?, which.day(session)?);
                let [female, male] =
                    [Sex::Female, Sex::Male].map(|sex| basis_for(tariff, day, Some(sex)).map_err(Error::msg));
                show("Unisex claims", calibrate::unisex([female?, male?], women, uplift, reference_age))
            }
            Task::UnitCosts { tariff, age, juniors, seniors, costs, junior_costs, which } => {
                let (spec, values) = which.basis(session, &tariff).map(|(_, basis)| (&basis.spec, basis.at(age)))?;
                ensure!(
                    values.saves,
                    "the tariff builds no reserve at age {age}; for risk premiums, use `calibrate cost-rate`"
                );
                let (net_premium, zillmer_share) =
                    (values.claims_value / values.annuity, values.zillmer_rate / values.annuity);
                let loadings = [spec.junior.clone(), spec.loadings(spec.senior_age).clone()];
                let costs = calibrate::unit_costs(&CostData {
                    net_premium,
                    zillmer_share,
                    loadings,
                    juniors,
                    seniors,
                    costs,
                    junior_costs,
                })
                .map_err(Error::msg)?;
                session.show(&costs, &pages::review::unit_costs(&costs), outs)
            }
            Task::CostRate { costs, premiums } => {
                let share =
                    calibrate::loaded_share(costs, premiums).context("the costs would take the whole premium")?;
                let line = format!("cost_rate = {share}");
                let rows = table!("cost_rate", "The observed share with its margin", share in [share] => { costs: costs, premiums: premiums, cost_rate: share });
                session.show(
                    &json!({ "cost_rate": share, "basis": line }),
                    &Document::new("Cost rate", "").with(rows).with(Block::Code(line.clone())),
                    outs,
                )
            }
            Task::Standby { tariff, years, which } => {
                let ((tariff, basis), day) = (which.basis(session, &tariff)?, which.day(session)?);
                let survey = session.at_desk("Pricing", Reckoning::default(), |desk| {
                    desk.standby_survey(tariff, day, which.sex, years)
                })?;
                let rates = survey
                    .rates(Terms::per_unit(basis), years)
                    .with_context(|| format!("tariff {} has no active cover with a reserve on {day}", tariff.code))?;
                session.show(&rates, &pages::review::standby_rates(&rates), outs)
            }
        }
    }
}
