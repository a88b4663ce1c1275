//! `trigger`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, ensure};

use super::inputs::observations;
use crate::base::calendar::{Age, Date};
use crate::cli::args::{Out, Reading};
use crate::cli::parse;
use crate::cli::session::Session;
use crate::config::{MortalityFile, Reader, read_mortality};
use crate::input::{Fault, Source, YearColumn};
use crate::report::pages;
use crate::review::require_uncertain_claims;
use crate::review::trigger::{self, Objection, Observation, Triggers, Unit};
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
            units = trigger::claims(tariff, day, &rows, self.skip_years).map_err(|objection| fault(path, objection))?;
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
        let source = Source::file(path)?;
        let hints = self.reading.hints();
        let mut units = Vec::new();
        let mut warnings = BTreeSet::new();
        for basis in bases {
            let first_age =
                basis.adult_age().with_context(|| format!("tariff {code} is calculated without mortality"))?;
            let last_age = basis.last_age();
            let reader = Reader { tariff: code, sex: basis.spec.sex };
            let MortalityFile { newest, warnings: of_file } =
                read_mortality(&source, &hints, self.column.as_deref(), reader, first_age..=last_age)?;
            warnings.extend(of_file);
            if let Some(continuation) = newest.continuation(last_age) {
                warnings.insert(format!("{}: {continuation}", path.display()));
            }
            warnings.extend(trigger::doubt_about_deaths(basis));
            units.push(trigger::mortality(tariff, basis, &newest).map_err(Error::msg)?);
        }
        for warning in warnings {
            session.warn(warning);
        }
        Ok(units)
    }
}

fn fault(path: &Path, objection: Objection) -> Fault {
    let fault = Fault::new(&path.display().to_string(), objection.cause);
    match objection.place {
        Some(place) => fault.at(place.line).in_field(place.field),
        None => fault,
    }
}
