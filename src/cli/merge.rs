//! `merge`.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use super::args::Out;
use super::close::show_package;
use super::session::Session;
use crate::jobs::merge;
use crate::report::pages;
use crate::system::files::{Keeping, NewFile};

#[derive(clap::Subcommand)]
pub enum Merge {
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
}

impl Merge {
    pub fn run(self, session: &Session) -> Result<()> {
        match self {
            Self::Valuations { parts, out } => {
                let valuation = merge::valuations(&parts)?;
                session.show(&valuation, &pages::valuation(&valuation), &out.files)
            }
            Self::Covers { parts, out } => {
                let covers = merge::covers(&parts, NewFile::create(&out, Keeping::Output)?)?;
                session.say(&json!({ "covers": covers }), format!("Wrote {covers} covers to {}.", out.display()))
            }
            Self::Closings { parts, out } => {
                let closing = merge::closings(&parts, session.config()?, &out)?;
                show_package(session, &closing, &out, "package")
            }
        }
    }
}
