//! `quote`.

use anyhow::{Error, Result};
use rust_decimal::Decimal;

use super::inputs::Which;
use crate::base::calendar::Age;
use crate::base::limits;
use crate::base::names::CoverId;
use crate::cli::args::{Out, Reckoning};
use crate::cli::parse;
use crate::cli::session::Session;
use crate::cover::TariffChange;
use crate::input::Unit;
use crate::report::pages;
use crate::review::quote::{PersonQuote, Questions, TariffQuote};
use crate::review::require_units;
use crate::tariff::Terms;

#[derive(clap::Args)]
pub struct Quote {
    /// The tariff to show by age; with --person, the tariff to change to
    #[arg(required_unless_present = "person")]
    tariff: Option<String>,
    #[command(flatten)]
    which: Which,
    /// The number of units [default: 1, or the cover's]
    #[arg(long, value_name = "N", value_parser = parse::number(Unit::Plain, limits::UNITS), requires = "tariff")]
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
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::AMOUNT), requires = "person")]
    income: Option<Decimal>,
    /// The same for both spouses together
    #[arg(long, value_name = "EUROS", value_parser = parse::euros(limits::AMOUNT), requires = "person")]
    joint_income: Option<Decimal>,
    /// The person draws a pension, for a change to the standard tariff
    #[arg(long, requires_all = ["person", "tariff"])]
    pensioner: bool,
    /// The person is a family member of someone in the standard tariff
    #[arg(long, requires_all = ["person", "tariff"])]
    family_member: bool,
    /// The insurer agrees to a change into another line
    #[arg(long, requires_all = ["person", "tariff"])]
    by_agreement: bool,
    /// The change is compulsory, so a daily allowance keeps its whole reserve
    #[arg(long, requires_all = ["person", "tariff"])]
    compulsory: bool,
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
        match &self.person {
            Some(person) => self.for_person(session, person),
            None => self.for_tariff(session),
        }
    }

    fn for_tariff(&self, session: &Session) -> Result<()> {
        // Without a person, the tariff is a required argument.
        let tariff = session.tariff(self.tariff.as_deref().unwrap_or_default())?;
        let basis = self.which.basis(session, tariff)?;
        let units = self.units.unwrap_or(Decimal::ONE);
        require_units(tariff, units).map_err(Error::msg)?;
        let quote = TariffQuote::new(tariff, Terms::new(basis, units));
        session.show(&quote, &pages::review::tariff_quote(&quote), &self.out.files)
    }

    fn for_person(&self, session: &Session, id: &str) -> Result<()> {
        let questions = Questions {
            cover: self.cover.as_ref().map(CoverId::from),
            change: self.tariff.as_deref().map(|code| self.change_to(code)),
            standby_years: self.standby,
            transfer: self.transfer,
        };
        let person = session.at_desk("", Reckoning::default(), |desk| desk.known_person(id))?;
        let day = self.which.day(session)?;
        let rules = &session.config()?.rules;
        let quote = PersonQuote::new(&person.history, day, &questions, rules).map_err(Error::msg)?;
        session.show(&quote, &pages::review::person_quote(&quote), &self.out.files)
    }

    fn change_to(&self, code: &str) -> TariffChange {
        let mut from_covers: Vec<_> = self.from_covers.iter().map(CoverId::from).collect();
        from_covers.sort();
        from_covers.dedup();
        TariffChange {
            units: self.units,
            income: self.income,
            joint_income: self.joint_income,
            pensioner: self.pensioner,
            family_member: self.family_member,
            by_agreement: self.by_agreement,
            compulsory: self.compulsory,
            from_covers,
            ..TariffChange::to(code.into())
        }
    }
}
