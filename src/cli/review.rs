//! `quote`, `trigger`, `compare`, `adjust` and `project`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, ensure};
use chrono::Datelike;
use rust_decimal::{Decimal, dec};

use super::Session;
use super::args::{self, Out, Reading, Reckoning};
use crate::base::calendar::{Age, Date, Year, day_before};
use crate::base::limits;
use crate::base::money::Cents;
use crate::config::read_mortality;
use crate::cover::{Limit, TariffChange};
use crate::input::{Fault, Source, Unit, read_claims};
use crate::report::{Block, pages};
use crate::review::adjust::{LimitKind, Plan};
use crate::review::basis_for;
use crate::review::compare::{Comparison, Scenario};
use crate::review::project::Assumptions;
use crate::review::quote::{PersonQuote, Questions, TariffQuote};
use crate::review::trigger::{self, Observation, Triggers};
use crate::system::files::{self, Keeping, NewFile};
use crate::tariff::{Basis, Sex, Tariff, Terms};

const MOST_FACTOR: Decimal = dec!(10);

/// Picks one basis of a tariff.
#[derive(clap::Args)]
pub struct Which {
    /// The day on which the basis is in force [default: today]
    #[arg(long, value_name = "DATE", value_parser = args::date)]
    at: Option<Date>,
    /// For a tariff with a basis for each sex
    #[arg(long, value_parser = args::word::<Sex>())]
    pub sex: Option<Sex>,
}

impl Which {
    pub fn day(&self, session: &Session) -> Result<Date> {
        Ok(self.at.unwrap_or(session.config()?.settings.today()))
    }

    pub fn basis<'s>(&self, session: &'s Session, code: &str) -> Result<(&'s Tariff, &'s Basis)> {
        let tariff = session.tariff(code)?;
        Ok((tariff, basis_for(tariff, self.day(session)?, self.sex).map_err(Error::msg)?))
    }
}

pub fn observations(session: &Session, path: &Path, reading: &Reading, needs_year: bool) -> Result<Vec<Observation>> {
    let (rows, warning) = read_claims(&Source::file(path)?, &reading.hints(), needs_year)?;
    warning.into_iter().for_each(|warning| session.warn(warning));
    Ok(rows)
}

#[derive(clap::Args)]
pub struct Quote {
    /// The tariff to show by age; with --person, the tariff to change to
    #[arg(required_unless_present = "person")]
    tariff: Option<String>,
    #[command(flatten)]
    which: Which,
    /// The number of units [default: 1, or the cover's]
    #[arg(long, value_name = "N", value_parser = args::number(Unit::Plain, limits::UNITS), requires = "tariff")]
    units: Option<Decimal>,
    /// Quote for this insured person
    #[arg(long, value_name = "ID", conflicts_with = "sex")]
    person: Option<String>,
    /// Only this cover [default: all, or for a change those of the tariff's line]
    #[arg(long, value_name = "ID", requires = "person")]
    cover: Option<String>,
    /// Other covers that join the change
    #[arg(long, value_name = "ID", value_delimiter = ',', requires_all = ["person", "tariff"])]
    from_covers: Vec<String>,
    /// The yearly income, for a change to the standard tariff
    #[arg(long, value_name = "EUROS", value_parser = args::euros(limits::AMOUNT), requires = "person")]
    income: Option<Decimal>,
    /// The same for both spouses together
    #[arg(long, value_name = "EUROS", value_parser = args::euros(limits::AMOUNT), requires = "person")]
    joint_income: Option<Decimal>,
    /// Quote a full and a risk standby of so many years, at the flat and the exact price
    #[arg(long, value_name = "YEARS", value_parser = clap::value_parser!(Age).range(1..=100), requires = "person")]
    standby: Option<Age>,
    /// Quote the transfer value for a change of insurer
    #[arg(long, requires = "person")]
    transfer: bool,
    #[command(flatten)]
    out: Out,
}

impl Quote {
    pub fn run(self, session: &Session) -> Result<()> {
        let Some(person) = &self.person else {
            let (tariff, basis) = self.which.basis(session, self.tariff.as_deref().unwrap_or_default())?;
            let quote = TariffQuote::new(tariff, Terms::new(basis, self.units.unwrap_or(Decimal::ONE)));
            return session.show(&quote, &pages::review::tariff_quote(&quote), &self.out.files);
        };
        let (units, income, joint_income) = (self.units, self.income, self.joint_income);
        let from_covers =
            self.from_covers.iter().map(Into::into).collect::<std::collections::BTreeSet<_>>().into_iter().collect();
        let change = self.tariff.map(|code| TariffChange {
            units,
            income,
            joint_income,
            from_covers,
            ..TariffChange::to(code.into())
        });
        let questions = Questions {
            cover: self.cover.map(Into::into),
            change,
            standby_years: self.standby,
            transfer: self.transfer,
        };
        let history = session.at_desk("", Reckoning::default(), |desk| desk.known_person(person))?.history;
        let quote = PersonQuote::new(&history, self.which.day(session)?, &questions, &session.config()?.rules)
            .map_err(Error::msg)?;
        session.show(&quote, &pages::review::person_quote(&quote), &self.out.files)
    }
}

#[derive(clap::Args)]
pub struct Trigger {
    /// The tariff's code
    tariff: String,
    /// Columns year, age, exposure, claims (in total), and optionally sex, risk_loadings, duration
    #[arg(long, value_name = "FILE", required_unless_present = "mortality")]
    claims: Option<PathBuf>,
    /// Leave out the rows whose duration is below so many years
    #[arg(long, value_name = "YEARS", default_value_t = 0, value_parser = args::age(), requires = "claims")]
    skip_years: Age,
    /// The newest published mortality table
    #[arg(long, value_name = "FILE")]
    mortality: Option<PathBuf>,
    /// Its column, if the basis's sex does not tell
    #[arg(long, value_name = "NAME", requires = "mortality")]
    column: Option<String>,
    /// The day whose bases are compared [default: the end of the year after the last observed one, or today]
    #[arg(long, value_name = "DATE", value_parser = args::date)]
    at: Option<Date>,
    /// The sex of rows that name none
    #[arg(long, value_parser = args::word::<Sex>())]
    sex: Option<Sex>,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    reading: Reading,
}

impl Trigger {
    pub fn run(self, session: &Session) -> Result<()> {
        let (tariff, mut units) = (session.tariff(&self.tariff)?, Vec::new());
        let mut day = self.at.unwrap_or(session.config()?.settings.today());
        if let Some(path) = &self.claims {
            let mut rows = observations(session, path, &self.reading, true)?;
            rows.iter_mut().for_each(|row| row.sex = row.sex.or(self.sex));
            day = self.at.unwrap_or(trigger::usual_day(tariff, &rows));
            units = trigger::claims(tariff, day, &rows, self.skip_years).map_err(|objection| {
                let fault = Fault::new(&path.display().to_string(), objection.cause);
                objection.place.map_or(fault.clone(), |(line, field)| fault.at(line).in_field(field))
            })?;
        }
        if let Some(path) = &self.mortality {
            let bases =
                if self.sex.is_some() { Vec::from_iter(tariff.basis_on(day, self.sex)) } else { tariff.bases_on(day) };
            ensure!(!bases.is_empty(), "tariff {} has no basis in force on {day}", tariff.code);
            let source = Source::file(path)?;
            for basis in bases {
                let ages = (
                    basis
                        .adult_age()
                        .with_context(|| format!("tariff {} is calculated without mortality", tariff.code))?,
                    basis.last_age(),
                );
                let newest =
                    read_mortality(&source, &self.reading.hints(), self.column.as_deref(), basis.spec.sex, ages)?;
                units.push(trigger::mortality(tariff, basis, &newest).map_err(Error::msg)?);
            }
        }
        let triggers = Triggers::new(tariff, units);
        session.show(&triggers, &pages::review::triggers(&triggers), &self.out.files)
    }
}

#[derive(clap::Args)]
#[command(
    after_help = "Without dates, it compares the tariff's two newest bases; with a scenario, today's basis with and without it."
)]
pub struct Compare {
    /// The tariff's code
    tariff: String,
    /// A day on which the first basis is in force
    #[arg(long, value_name = "DATE", value_parser = args::date)]
    from: Option<Date>,
    /// A day on which the second is
    #[arg(long, value_name = "DATE", value_parser = args::date)]
    to: Option<Date>,
    /// For a tariff with a basis for each sex
    #[arg(long, value_parser = args::word::<Sex>())]
    sex: Option<Sex>,
    /// The years after which a cover in force is moved to the second basis
    #[arg(long, value_name = "YEARS", default_value_t = 10, value_parser = clap::value_parser!(Age).range(1..=100))]
    duration: Age,
    /// The entry age for the reserve curves [default: 35]
    #[arg(long, value_parser = args::age())]
    age: Option<Age>,
    #[command(flatten)]
    out: Out,
    /// Multiply the second basis's lapse rates
    #[arg(long, value_name = "FACTOR", value_parser = args::rate(MOST_FACTOR), help_heading = "Scenario")]
    lapse_factor: Option<Decimal>,
    /// Multiply its mortality
    #[arg(long, value_name = "FACTOR", value_parser = args::rate(MOST_FACTOR), help_heading = "Scenario")]
    mortality_factor: Option<Decimal>,
    /// Multiply its claims
    #[arg(long, value_name = "FACTOR", value_parser = args::rate(MOST_FACTOR), help_heading = "Scenario")]
    claims_factor: Option<Decimal>,
    /// Give it this technical interest
    #[arg(long, value_name = "RATE", value_parser = args::rate(dec!(0.035)), help_heading = "Scenario")]
    interest: Option<Decimal>,
    /// Raise its profile by this share for each year above --steepen-from
    #[arg(long, value_name = "RATE", value_parser = args::number(Unit::Rate, dec!(-1)..=dec!(1)), allow_negative_numbers = true, help_heading = "Scenario")]
    steepen: Option<Decimal>,
    /// The age above which it does
    #[arg(long, value_name = "AGE", default_value_t = 43, value_parser = args::age(), help_heading = "Scenario")]
    steepen_from: Age,
}

impl Compare {
    pub fn run(self, session: &Session) -> Result<()> {
        let Self { lapse_factor, mortality_factor, claims_factor, interest, .. } = self;
        let scenario = Scenario {
            lapse_factor,
            mortality_factor,
            claims_factor,
            interest,
            steepening: self.steepen.map(|share| (share, self.steepen_from)),
        };
        let (tariff, today) = (session.tariff(&self.tariff)?, session.config()?.settings.today());
        let on = |day| basis_for(tariff, day, self.sex).map_err(Error::msg);
        let bases = if scenario == Scenario::default() {
            let second = on(self.to.unwrap_or(Date::MAX))?;
            let first = on(self.from.unwrap_or(day_before(second.spec.valid_from)));
            [
                first.context(
                    "there is no earlier basis to compare with; give a scenario, such as --lapse-factor 0.8",
                )?,
                second,
            ]
        } else {
            let first = self.from.or(self.to).unwrap_or(today);
            [on(first)?, on(self.to.unwrap_or(first))?]
        };
        let comparison = Comparison::new(tariff, bases, &scenario, self.duration, self.age).map_err(Error::msg)?;
        session.show(&comparison, &pages::review::comparison(&comparison), &self.out.files)
    }
}

#[derive(clap::Args)]
pub struct Adjust {
    /// The tariff's code
    tariff: String,
    /// The day of the adjustment [default: that of the tariff's next basis, or of its newest]
    #[arg(long, value_name = "DATE", value_parser = args::date)]
    at: Option<Date>,
    /// The most that a monthly premium may rise
    #[arg(long, value_name = "EUROS", value_parser = args::euros(limits::AMOUNT))]
    max_increase: Option<Decimal>,
    /// The same as a share of the premium; the lower limit wins
    #[arg(long, value_name = "RATE", value_parser = args::rate(limits::RISK_LOADING))]
    max_increase_rate: Option<Decimal>,
    /// Find the tightest limit that this much from the RfB pays for
    #[arg(long, value_name = "EUROS", value_parser = args::euros(limits::ACTUAL))]
    budget: Option<Decimal>,
    /// Which of the two limits the budget sets
    #[arg(long, value_name = "LIMIT", default_value = "euros", value_parser = args::word::<LimitKind>())]
    budget_sets: LimitKind,
    /// Write the premium_adjustment events as JSON Lines, for `import` or `publish`
    #[arg(long, value_name = "FILE")]
    events: Option<PathBuf>,
    #[command(flatten)]
    out: Out,
}

impl Adjust {
    pub fn run(self, session: &Session) -> Result<()> {
        let (config, tariff) = (session.config()?, session.tariff(&self.tariff)?);
        let days = || tariff.bases.iter().map(|basis| basis.spec.valid_from);
        let at =
            self.at.or(days().find(|day| *day > config.settings.today())).or(days().next_back()).unwrap_or_default();
        let limit = Limit { max_increase: self.max_increase, max_increase_rate: self.max_increase_rate };
        let given = if self.budget_sets == LimitKind::Euros { limit.max_increase } else { limit.max_increase_rate };
        ensure!(
            self.budget.is_none() || given.is_none(),
            "the budget sets that limit; leave it out, or choose the other with --budget-sets"
        );
        ensure!(
            !self.events.iter().any(|path| matches!(&*files::extension(path), "csv" | "xlsx")),
            "--events writes JSON Lines; name a .jsonl file"
        );
        let preview = session.at_desk("Adjusting", Reckoning::default(), |desk| {
            let mut events = self.events.as_ref().map(|path| NewFile::create(path, Keeping::Output)).transpose()?;
            let budget = self.budget.map(|budget| (Cents::of(budget), self.budget_sets));
            let preview = desk.adjust(Plan { rules: &config.rules, tariff, at, limit }, budget, events.as_mut())?;
            events.map_or(Ok(()), NewFile::finish).map(|()| preview)
        })?;
        let mut document = pages::review::preview(&preview);
        self.events.iter().for_each(|path| {
            document.add(Block::Text(format!(
                "The events are in {}. Nothing is stored until they are imported or published.",
                path.display()
            )))
        });
        session.show(&preview, &document, &self.out.files)
    }
}

#[derive(clap::Args)]
pub struct Project {
    /// How many years
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(Year).range(1..=130))]
    years: Year,
    /// Start from the portfolio of this year's 31 December [default: last year]
    #[arg(long, value_name = "YEAR", value_parser = args::year())]
    from: Option<Year>,
    /// Only the covers of this tariff
    #[arg(long, value_name = "CODE")]
    tariff: Option<String>,
    #[command(flatten)]
    reckoning: Reckoning,
    #[command(flatten)]
    out: Out,
    /// Actual over calculated lapses
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = args::rate(MOST_FACTOR), help_heading = "Scenario")]
    lapse_factor: Decimal,
    /// Actual over calculated deaths
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = args::rate(MOST_FACTOR), help_heading = "Scenario")]
    mortality_factor: Decimal,
    /// Of every future year [default: none, so no direct credit]
    #[arg(long, value_name = "RATE", value_parser = args::rate(dec!(0.5)), help_heading = "Scenario")]
    net_return: Option<Decimal>,
    /// Yearly rise of claims; every cover is then adjusted on each 1 January
    #[arg(long, value_name = "RATE", value_parser = args::number(Unit::Rate, dec!(-0.2)..=dec!(0.2)), allow_negative_numbers = true, help_heading = "Scenario")]
    claims_inflation: Option<Decimal>,
}

impl Project {
    pub fn run(self, session: &Session) -> Result<()> {
        let Self { years, lapse_factor, mortality_factor, net_return, claims_inflation, .. } = self;
        let from = self.from.unwrap_or(session.config()?.settings.today().year() - 1);
        let assumptions = Assumptions { from, years, lapse_factor, mortality_factor, net_return, claims_inflation };
        let tariff = self.tariff.map(|code| session.tariff(&code)).transpose()?;
        let projection = session.at_desk("Projecting", self.reckoning, |desk| desk.project(assumptions, tariff))?;
        session.show(&projection, &pages::review::projection(&projection), &self.out.files)
    }
}
