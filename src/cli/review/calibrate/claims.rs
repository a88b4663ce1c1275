//! The tasks of `calibrate` that give a base claim and a profile.

use std::path::PathBuf;

use anyhow::{Error, Result, anyhow};
use rust_decimal::Decimal;

use crate::base::calendar::Age;
use crate::base::names::TariffCode;
use crate::cli::args::{Out, Reading};
use crate::cli::parse;
use crate::cli::review::inputs::{Which, observations};
use crate::cli::session::Session;
use crate::input::YearColumn;
use crate::report::pages;
use crate::review::calibrate::{self, Claims};
use crate::review::trigger::Observation;
use crate::review::{basis_for, require_uncertain_claims};
use crate::tariff::Sex;

fn show(session: &Session, title: &str, claims: &Claims, out: &Out) -> Result<()> {
    session.show(claims, &pages::review::claims(title, claims), &out.files)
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
    /// Whose rows to use, if the file has a column with several tariffs
    #[arg(long, value_name = "CODE")]
    tariff: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

impl Observed {
    /// With each row's claims in total.
    fn rows(&self, session: &Session) -> Result<Vec<Observation>> {
        let tariff = self.tariff.as_deref().map(TariffCode::from);
        let mut rows = observations(session, &self.claims, &self.reading, YearColumn::Optional, tariff.as_ref())?;
        if self.per_person {
            for row in &mut rows {
                row.claims *= row.exposure;
            }
        }
        Ok(rows)
    }
}

#[derive(clap::Args)]
pub struct Graduation {
    /// The age at which the profile is 1
    #[arg(long, value_name = "AGE", value_parser = parse::age())]
    reference_age: Age,
    /// The profile's first age [default: the first observed]
    #[arg(long, value_name = "AGE", value_parser = parse::age())]
    first_age: Option<Age>,
    /// Its last age [default: the last observed]
    #[arg(long, value_name = "AGE", value_parser = parse::age())]
    last_age: Option<Age>,
    #[command(flatten)]
    observed: Observed,
}

impl Graduation {
    pub fn run(self, session: &Session, out: &Out) -> Result<()> {
        let rows = self.observed.rows(session)?;
        let file = self.observed.claims.display();
        let claims = calibrate::graduate(&rows, self.reference_age, self.first_age, self.last_age)
            .map_err(|cause| anyhow!("{file}: {cause}"))?;
        show(session, "Graduation", &claims, out)
    }
}

#[derive(clap::Args)]
pub struct Selection {
    tariff: String,
    /// Up to this age the claims stay
    #[arg(long, value_name = "AGE", value_parser = parse::age())]
    limit_age: Age,
    /// The years over which they rise
    #[arg(long, value_name = "YEARS", value_parser = parse::age())]
    span: Age,
    /// What they are multiplied by after that
    #[arg(long, value_parser = parse::factor())]
    factor: Decimal,
    #[command(flatten)]
    which: Which,
}

impl Selection {
    pub fn run(self, session: &Session, out: &Out) -> Result<()> {
        let tariff = session.tariff(&self.tariff)?;
        require_uncertain_claims(tariff).map_err(Error::msg)?;
        let basis = self.which.basis(session, tariff)?;
        let claims = calibrate::selection(basis, self.limit_age, self.span, self.factor).map_err(Error::msg)?;
        show(session, "Selection", &claims, out)
    }
}

#[derive(clap::Args)]
pub struct SmallTariff {
    /// The support tariff
    support: String,
    #[command(flatten)]
    which: Which,
    #[command(flatten)]
    observed: Observed,
}

impl SmallTariff {
    pub fn run(self, session: &Session, out: &Out) -> Result<()> {
        let support = session.tariff(&self.support)?;
        require_uncertain_claims(support).map_err(Error::msg)?;
        let basis = self.which.basis(session, support)?;
        let rows = self.observed.rows(session)?;
        let file = self.observed.claims.display();
        let claims = calibrate::small_tariff(basis, &rows).map_err(|cause| anyhow!("{file}: {cause}"))?;
        show(session, "Small tariff", &claims, out)
    }
}

#[derive(clap::Args)]
pub struct Unisex {
    tariff: String,
    /// The share of women
    #[arg(long, value_name = "SHARE", value_parser = parse::rate(Decimal::ONE))]
    women: Decimal,
    /// For extra benefits
    #[arg(long, value_name = "RATE", default_value = "0", value_parser = parse::rate(Decimal::TEN))]
    uplift: Decimal,
    /// The age at which the profile is 1
    #[arg(long, value_name = "AGE", default_value_t = 43, value_parser = parse::age())]
    reference_age: Age,
    #[command(flatten)]
    which: Which,
}

impl Unisex {
    pub fn run(self, session: &Session, out: &Out) -> Result<()> {
        let tariff = session.tariff(&self.tariff)?;
        require_uncertain_claims(tariff).map_err(Error::msg)?;
        let day = self.which.day(session)?;
        let female = basis_for(tariff, day, Some(Sex::Female)).map_err(Error::msg)?;
        let male = basis_for(tariff, day, Some(Sex::Male)).map_err(Error::msg)?;
        let claims =
            calibrate::unisex(female, male, self.women, self.uplift, self.reference_age).map_err(Error::msg)?;
        show(session, "Unisex claims", &claims, out)
    }
}
