//! `merge`.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use super::args::{Out, Reading};
use super::close::show_package;
use super::figures::show_valuation;
use super::report::show_report;
use super::session::Session;
use crate::jobs::filing::{self, Inputs};
use crate::jobs::merge::{self, Lag};
use crate::system::files::{Keeping, NewFile};

#[derive(clap::Args)]
pub struct Merge {
    #[command(subcommand)]
    what: What,
    /// Merge although the instances had not read equally far in the stream
    #[arg(long, global = true)]
    accept_lag: bool,
}

#[derive(clap::Subcommand)]
enum What {
    /// The JSON results of `value`
    Valuations {
        #[arg(required = true, value_name = "FILE")]
        parts: Vec<PathBuf>,
        #[command(flatten)]
        out: Out,
    },
    /// The files of `value --covers`
    Covers {
        #[arg(required = true, value_name = "FILE")]
        parts: Vec<PathBuf>,
        /// The merged file
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
    },
    /// The packages of `close`; the actuals come from the configuration
    Closings {
        #[arg(required = true, value_name = "DIR")]
        parts: Vec<PathBuf>,
        /// The folder for the whole company's package
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// The JSON results of `report`, but for `trustee`; the actuals come from the configuration
    Reports {
        #[arg(required = true, value_name = "FILE")]
        parts: Vec<PathBuf>,
        /// For gains: a folder with a file CODE.csv of observed claims for any tariffs
        #[arg(long, value_name = "DIR")]
        claims: Option<PathBuf>,
        #[command(flatten)]
        out: Out,
        #[command(flatten)]
        reading: Reading,
    },
}

impl Merge {
    pub fn run(self, session: &Session) -> Result<()> {
        let mut lag = Lag::new(self.accept_lag);
        match self.what {
            What::Valuations { parts, out } => show_valuation(session, &merge::valuations(&parts, &mut lag)?, &out)?,
            What::Covers { parts, out } => {
                let covers = merge::covers(&parts, NewFile::create(&out, Keeping::Output)?, &mut lag)?;
                session.say(&json!({ "covers": covers }), format!("Wrote {covers} covers to {}.", out.display()))?;
            }
            What::Closings { parts, out } => {
                let closing = merge::closings(&parts, session.config()?, &out, session.language(), &mut lag)?;
                show_package(session, &closing, &out, "package")?;
            }
            What::Reports { parts, claims, out, reading } => {
                let inputs = Inputs { claims, hints: reading.hints(), ..Inputs::default() };
                show_report(session, &filing::merge(&parts, session.config()?, &inputs, &mut lag)?, &out)?;
            }
        }
        for warning in lag.warnings {
            session.warn(warning);
        }
        Ok(())
    }
}
