//! `trigger`.

use std::path::{Path, PathBuf};

use anyhow::{Error, Result, ensure};

use super::inputs::observations;
use crate::base::calendar::{Age, Date};
use crate::cli::args::{Out, Reading};
use crate::cli::parse;
use crate::cli::session::Session;
use crate::input::YearColumn;
use crate::jobs::{MortalityTable, fault_in_claims};
use crate::report::pages;
use crate::review::require_uncertain_claims;
use crate::review::trigger::{self, Observation, Triggers, Unit};
use crate::tariff::{BandBy, Basis, Sex, Tariff};

#[derive(clap::Args)]
pub struct Trigger {
    /// The tariff's code
    tariff: String,
    /// Columns year, age, exposure, claims (in total), and optionally tariff, sex, risk_loadings, duration
    #[arg(long, value_name = "FILE", required_unless_present = "mortality")]
    claims: Option<PathBuf>,
    /// Leave out the rows whose duration is below so many years
    #[arg(long, value_name = "YEARS", default_value_t = 0, value_parser = parse::age(), requires = "claims")]
    skip_years: Age,
    /// The newest published mortality table, up to age 95 or the last age but one of the basis
    #[arg(long, value_name = "FILE")]
    mortality: Option<PathBuf>,
    /// Its column, if the basis's sex does not tell
    #[arg(long, value_name = "NAME", requires = "mortality")]
    column: Option<String>,
    /// The day whose bases are compared [default: the end of the year after the last observed one, or today]
    #[arg(long, value_name = "DATE", value_parser = parse::date)]
    at: Option<Date>,
    /// The sex of rows that name none
    #[arg(long, value_parser = parse::word::<Sex>())]
    sex: Option<Sex>,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    reading: Reading,
}

impl Trigger {
    pub fn run(self, session: &Session) -> Result<()> {
        let tariff = session.tariff(&self.tariff)?;
        let mut day = self.at.unwrap_or(session.today()?);
        let mut units = Vec::new();
        let mut unobserved = Vec::new();
        if let Some(path) = &self.claims {
            require_uncertain_claims(tariff).map_err(Error::msg)?;
            if tariff.band_by == BandBy::EntryAge {
                let code = &tariff.code;
                session.warn(format_args!("the bands of {code} go by entry age, so the file's ages are read as those"));
            }
            let rows = self.observed_claims(session, tariff, path)?;
            day = self.at.unwrap_or(trigger::usual_day(tariff, &rows));
            units = trigger::claims(tariff, day, &rows, self.skip_years)
                .map_err(|objection| fault_in_claims(path, objection))?;
            unobserved = trigger::unobserved(&self.bases(tariff, day), &units);
            for unit in &unobserved {
                session.warn(format_args!("{}: has no rows for {unit}; that unit is left out", path.display()));
            }
        }
        if let Some(path) = &self.mortality {
            units.extend(self.mortality_units(session, tariff, day, path)?);
        }
        let triggers = Triggers::new(tariff, units, unobserved);
        session.show(&triggers, &pages::review::triggers(&triggers), &self.out.files)
    }

    fn observed_claims(&self, session: &Session, tariff: &Tariff, path: &Path) -> Result<Vec<Observation>> {
        let mut rows = observations(session, path, &self.reading, YearColumn::Needed, Some(&tariff.code))?;
        for row in &mut rows {
            row.sex = row.sex.or(self.sex);
        }
        Ok(rows)
    }

    fn bases<'t>(&self, tariff: &'t Tariff, day: Date) -> Vec<&'t Basis> {
        match self.sex {
            Some(sex) => Vec::from_iter(tariff.basis_on(day, Some(sex))),
            None => tariff.bases_on(day),
        }
    }

    fn mortality_units(&self, session: &Session, tariff: &Tariff, day: Date, path: &Path) -> Result<Vec<Unit>> {
        let code = &tariff.code;
        let bases = self.bases(tariff, day);
        ensure!(!bases.is_empty(), "tariff {code} has no basis in force on {day}");
        let hints = self.reading.hints();
        let mut table = MortalityTable::open(path, &hints)?;
        let units = bases.iter().map(|basis| table.trigger(tariff, basis, self.column.as_deref()));
        let units = units.collect::<Result<_>>()?;
        for warning in table.warnings {
            session.warn(warning);
        }
        Ok(units)
    }
}
