//! `report`.

use std::path::PathBuf;

use anyhow::Result;
use chrono::Datelike;

use super::args::{Out, Reading, Reckoning};
use super::parse;
use super::session::Session;
use crate::base::calendar::{Age, Date, Year, day_after, year_end};
use crate::filings::Kind;
use crate::jobs::Seal;
use crate::jobs::filing::{Filed, Inputs, Request};
use crate::report::pages;
use crate::store::Absent;

const MONTHS_OF_A_QUARTER: u32 = 3;

#[derive(clap::Args)]
#[command(after_help = "A sealed year is reported with its log position and configuration.")]
pub struct Report {
    #[command(subcommand)]
    which: Which,
}

#[derive(clap::Args)]
struct Common {
    /// Report a sealed year with today's events and configuration
    #[arg(long)]
    recompute: bool,
    #[command(flatten)]
    reckoning: Reckoning,
    #[command(flatten)]
    out: Out,
}

#[derive(clap::Args)]
struct Yearly {
    /// The business year
    #[arg(value_parser = parse::year())]
    year: Year,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Which {
    /// The surplus by tariff, with the risk result split into claims, deaths and lapses
    Gains {
        #[command(flatten)]
        yearly: Yearly,
        /// A folder with a file CODE.csv of observed claims for any tariffs; the others get shares
        #[arg(long, value_name = "DIR")]
        claims: Option<PathBuf>,
        #[command(flatten)]
        reading: Reading,
    },
    /// The quarterly form F.603.01 (§ 19 BerVersV)
    Quarter {
        /// A quarter's last day
        #[arg(value_parser = quarter_end)]
        date: Date,
        #[command(flatten)]
        common: Common,
    },
    /// Premiums, persons and the RfB for the notes to the annual accounts (§ 51(4) RechVersV)
    Notes(Yearly),
    /// The extra premiums from the year's adjustments, for the annex to F.230
    PremiumIncreases(Yearly),
    /// Deaths, lapses and insured persons by age and sex (§ 23 KVAV)
    Statistics(Yearly),
    /// The triggers of all tariffs, and the new premiums of later bases (§ 17 KVAV)
    Trustee(Box<Trustee>),
    /// Each person's transfer value on 31 December (§ 6(2) VVG-InfoV)
    TransferValues(Yearly),
    /// The cash flows of 100 years for the inflation-neutral valuation under Solvency II
    Inbv(Yearly),
}

#[derive(clap::Args)]
struct Trustee {
    #[command(flatten)]
    yearly: Yearly,
    /// A folder with a file CODE.csv, as for `trigger`, for each tariff with an ageing reserve but reliefs
    #[arg(long, value_name = "DIR")]
    claims: PathBuf,
    /// Leave out the rows of claims whose duration is below so many years
    #[arg(long, value_name = "YEARS", default_value_t = 0, value_parser = parse::age())]
    skip_years: Age,
    /// The newest published mortality table
    #[arg(long, value_name = "FILE")]
    mortality: Option<PathBuf>,
    /// Its column for the bases that have no sex
    #[arg(long, value_name = "NAME", requires = "mortality")]
    column: Option<String>,
    /// Columns tariff and comment, and optionally unit, basis and trigger
    #[arg(long, value_name = "FILE")]
    comments: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

fn quarter_end(text: &str) -> Result<Date, String> {
    let day = parse::date(text)?;
    if day_after(day).day() == 1 && day.month() % MONTHS_OF_A_QUARTER == 0 {
        return Ok(day);
    }
    Err("is not a quarter's last day: 31 March, 30 June, 30 September or 31 December".to_owned())
}

impl Report {
    pub fn run(self, session: &Session) -> Result<()> {
        let no_files = Inputs::default();
        match self.which {
            Which::Gains { yearly, claims, reading } => {
                yearly.run(session, Kind::Gains, &Inputs { claims, hints: reading.hints(), ..no_files })
            }
            Which::Quarter { date, common } => common.run(session, Kind::Quarter, date, &no_files),
            Which::Notes(yearly) => yearly.run(session, Kind::Notes, &no_files),
            Which::PremiumIncreases(yearly) => yearly.run(session, Kind::PremiumIncreases, &no_files),
            Which::Statistics(yearly) => yearly.run(session, Kind::Statistics, &no_files),
            Which::Trustee(trustee) => trustee.run(session),
            Which::TransferValues(yearly) => yearly.run(session, Kind::TransferValues, &no_files),
            Which::Inbv(yearly) => yearly.run(session, Kind::Inbv, &no_files),
        }
    }
}

impl Trustee {
    fn run(self, session: &Session) -> Result<()> {
        let inputs = Inputs {
            claims: Some(self.claims),
            skipped_years: self.skip_years,
            mortality: self.mortality,
            mortality_column: self.column,
            comments: self.comments,
            hints: self.reading.hints(),
        };
        self.yearly.run(session, Kind::Trustee, &inputs)
    }
}

impl Yearly {
    fn run(self, session: &Session, kind: Kind, inputs: &Inputs) -> Result<()> {
        self.common.run(session, kind, year_end(self.year), inputs)
    }
}

impl Common {
    fn run(self, session: &Session, kind: Kind, at: Date, inputs: &Inputs) -> Result<()> {
        let config = session.config()?;
        let store = &session.store(Absent::Refuse)?.folder;
        for change in Seal::changes(store, config, &[at.year()])? {
            session.warn(change);
        }
        let request = Request { kind, at, inputs, method: self.reckoning.method, recompute: self.recompute };
        let filed = session.at_desk("Reporting", self.reckoning, |desk| desk.file(&request))?;
        show_report(session, &filed, &self.out)
    }
}

pub fn show_report(session: &Session, filed: &Filed, out: &Out) -> Result<()> {
    for warning in &filed.filing.assurance.warnings {
        session.warn(warning);
    }
    session.show(filed, &pages::filings::document(&filed.filing), &out.files)
}
