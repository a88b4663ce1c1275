//! `compare`.

use anyhow::{Context, Error, Result};
use rust_decimal::{Decimal, dec};

use crate::base::calendar::{Age, Date, day_before};
use crate::base::limits;
use crate::cli::args::Out;
use crate::cli::parse;
use crate::cli::session::Session;
use crate::input::Unit;
use crate::report::pages;
use crate::review::compare::{Compared, Comparison, Scenario, Steepening, USUAL_DURATION, usual_units};
use crate::review::{basis_for, require_units};
use crate::tariff::{Basis, Sex, Tariff};

#[derive(clap::Args)]
#[command(
    after_help = "Without dates, it compares the tariff's two newest bases; with a scenario, today's basis with and without it."
)]
pub struct Compare {
    /// The tariff's code
    tariff: String,
    /// A day on which the first basis is in force
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    from: Option<Date>,
    /// A day on which the second is
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    to: Option<Date>,
    /// For a tariff with a basis for each sex
    #[arg(long, value_parser = parse::word::<Sex>())]
    sex: Option<Sex>,
    /// The years after which a cover in force is moved to the second basis
    #[arg(long, value_name = "YEARS", default_value_t = USUAL_DURATION, value_parser = clap::value_parser!(Age).range(1..=100))]
    duration: Age,
    /// The entry age for the reserve curves [default: 35]
    #[arg(long, value_parser = parse::age())]
    age: Option<Age>,
    /// The number of units [default: 1, or 100 of a premium relief]
    #[arg(long, value_name = "N", value_parser = parse::number(Unit::Plain, limits::UNITS))]
    units: Option<Decimal>,
    #[command(flatten)]
    out: Out,
    /// Multiply the second basis's lapse rates
    #[arg(long, value_name = "FACTOR", value_parser = parse::factor(), help_heading = "Scenario")]
    lapse_factor: Option<Decimal>,
    /// Multiply its mortality
    #[arg(long, value_name = "FACTOR", value_parser = parse::factor(), help_heading = "Scenario")]
    mortality_factor: Option<Decimal>,
    /// Multiply its claims
    #[arg(long, value_name = "FACTOR", value_parser = parse::factor(), help_heading = "Scenario")]
    claims_factor: Option<Decimal>,
    /// Give it this technical interest
    #[arg(long, value_name = "RATE", value_parser = parse::rate(dec!(0.035)), help_heading = "Scenario")]
    interest: Option<Decimal>,
    /// Raise its profile by this share for each year above --steepen-from
    #[arg(long, value_name = "RATE", value_parser = parse::number(Unit::Rate, dec!(-1)..=dec!(1)), allow_negative_numbers = true, help_heading = "Scenario")]
    steepen: Option<Decimal>,
    /// The age above which it does
    #[arg(long, value_name = "AGE", default_value_t = 43, value_parser = parse::age(), help_heading = "Scenario")]
    steepen_from: Age,
}

impl Compare {
    pub fn run(self, session: &Session) -> Result<()> {
        let tariff = session.tariff(&self.tariff)?;
        let scenario = self.scenario();
        let bases = if scenario == Scenario::default() {
            self.successive_bases(tariff)?
        } else {
            self.scenario_bases(tariff, session.today()?)?
        };
        let units = self.units.unwrap_or(usual_units(tariff));
        require_units(tariff, units).map_err(Error::msg)?;
        let comparison =
            Comparison::new(tariff, bases, &scenario, self.duration, self.age, units).map_err(Error::msg)?;
        let shown_age = comparison.curve_entry_age;
        if let Some(age) = self.age.filter(|age| *age != shown_age) {
            session.warn(format_args!(
                "the basis has no entry age {age} for a curve; the curves are those of {shown_age}"
            ));
        }
        session.show(&comparison, &pages::review::comparison(&comparison), &self.out.files)
    }

    fn scenario(&self) -> Scenario {
        Scenario {
            lapse_factor: self.lapse_factor,
            mortality_factor: self.mortality_factor,
            claims_factor: self.claims_factor,
            interest: self.interest,
            steepening: self.steepen.map(|share| Steepening { share, from_age: self.steepen_from }),
        }
    }

    /// Without dates, the newest basis and the one before it.
    fn successive_bases<'t>(&self, tariff: &'t Tariff) -> Result<Compared<'t>> {
        let second = self.basis_on(tariff, self.to.unwrap_or(Date::MAX))?;
        let first_day = self.from.unwrap_or(day_before(second.spec.valid_from));
        let first = self
            .basis_on(tariff, first_day)
            .context("there is no earlier basis to compare with; give a scenario, such as --lapse-factor 0.8")?;
        Ok(Compared { first, second })
    }

    /// Without two dates, the same basis twice.
    fn scenario_bases<'t>(&self, tariff: &'t Tariff, today: Date) -> Result<Compared<'t>> {
        let first_day = self.from.or(self.to).unwrap_or(today);
        let second_day = self.to.unwrap_or(first_day);
        Ok(Compared { first: self.basis_on(tariff, first_day)?, second: self.basis_on(tariff, second_day)? })
    }

    fn basis_on<'t>(&self, tariff: &'t Tariff, day: Date) -> Result<&'t Basis> {
        basis_for(tariff, day, self.sex).map_err(Error::msg)
    }
}
