//! What several of these commands start from: one basis of a tariff, and observed claims.

use std::path::Path;

use anyhow::{Error, Result};

use crate::base::calendar::Date;
use crate::base::names::TariffCode;
use crate::cli::args::Reading;
use crate::cli::parse;
use crate::cli::session::Session;
use crate::input::{ClaimsFile, Source, YearColumn, read_claims};
use crate::review::basis_for;
use crate::review::trigger::Observation;
use crate::tariff::{Basis, Sex, Tariff};

/// Picks one basis of a tariff.
#[derive(clap::Args)]
pub struct Which {
    /// The day on which the basis is in force [default: today]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    at: Option<Date>,
    /// For a tariff with a basis for each sex
    #[arg(long, value_parser = parse::word::<Sex>())]
    pub sex: Option<Sex>,
}

impl Which {
    pub fn day(&self, session: &Session) -> Result<Date> {
        Ok(self.at.unwrap_or(session.today()?))
    }

    pub fn basis<'t>(&self, session: &Session, tariff: &'t Tariff) -> Result<&'t Basis> {
        basis_for(tariff, self.day(session)?, self.sex).map_err(Error::msg)
    }
}

pub fn observations(
    session: &Session,
    path: &Path,
    reading: &Reading,
    year_column: YearColumn,
    tariff: Option<&TariffCode>,
) -> Result<Vec<Observation>> {
    let ClaimsFile { rows, warnings } = read_claims(&Source::file(path)?, &reading.hints(), year_column, tariff)?;
    for warning in warnings {
        session.warn(warning);
    }
    Ok(rows)
}
