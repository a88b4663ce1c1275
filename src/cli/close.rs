//! `close` and `merge`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde_json::json;

use super::Session;
use super::args::{self, Out, Reckoning};
use crate::base::calendar::Year;
use crate::closing::Closing;
use crate::jobs::close::Sealing;
use crate::jobs::merge;
use crate::jobs::package::{Draft, Seal};
use crate::report::{Block, pages};
use crate::store::{Absent, Folder};
use crate::system::files::{Keeping, NewFile};

#[derive(clap::Args)]
pub struct Close {
    /// The business year
    #[arg(value_parser = args::year())]
    year: Year,
    /// The folder for the package. Of a sealed year it gets the sealed one
    #[arg(long, value_name = "DIR", required_unless_present = "verify")]
    out: Option<PathBuf>,
    /// Fix the year with its log position and configuration; this cannot be undone
    #[arg(long, conflicts_with_all = ["verify", "recompute"])]
    seal: bool,
    /// Seal although events are held
    #[arg(long, requires = "seal")]
    accept_held: bool,
    /// Seal although the direct credit is short of its statutory total
    #[arg(long, requires = "seal")]
    accept_shortfall: bool,
    /// Work a sealed year out again from the log, and compare the hashes
    #[arg(long, conflicts_with_all = ["method", "known_at", "recompute"])]
    verify: bool,
    /// Close a sealed year with today's events and configuration; the seal stays as it is
    #[arg(long)]
    recompute: bool,
    #[command(flatten)]
    reckoning: Reckoning,
}

fn show(session: &Session, closing: &Closing, folder: &Path, state: &str) -> Result<()> {
    let document = pages::closing::summary(closing)
        .with(Block::Text(format!("The {state}package is in {}; open closing.html.", folder.display())));
    session.show(closing, &document, &[])
}

impl Close {
    pub fn run(self, session: &Session) -> Result<()> {
        let (config, year) = (session.config()?, self.year);
        let folder = Folder::prepare(&session.globals.store, Absent::Refuse)?;
        let earlier: Vec<_> = Seal::years(&folder).into_iter().filter(|sealed| *sealed <= year).collect();
        Seal::changes(&folder, config, &earlier)?.iter().for_each(|change| session.warn(change));
        if self.verify {
            let result = session.at_desk("Verifying", Reckoning::default(), |desk| desk.verify_seal(year))?;
            result
                .laid_out_anew
                .iter()
                .for_each(|name| session.warn(format_args!("this release writes {name} differently")));
            let (count, position) = (result.identical.len(), result.log_position);
            session.say(
                &result,
                format!(
                    "{year}, sealed at log position {position}: {count} files come out byte for byte, and {} do not.",
                    result.different.len()
                ),
            )?;
            result.or_failure()?;
        }
        let Some(out) = &self.out else { return Ok(()) };
        let inside = |path: &Path| {
            path.canonicalize()
                .is_ok_and(|path| folder.sealed().canonicalize().is_ok_and(|sealed| path.starts_with(sealed)))
        };
        ensure!(
            !out.ancestors().any(inside),
            "{} lies among the store's sealed years; name another folder",
            out.display()
        );
        if let Some(seal) = Seal::find(&folder, year)?.filter(|_| !self.seal && !self.recompute) {
            let sealed = seal.0.manifest.provenance.method;
            ensure!(
                self.reckoning.known_at.is_none() && self.reckoning.method.is_none_or(|method| method == sealed),
                "{year} is sealed, with the method {sealed}; add --recompute"
            );
            if seal.0.manifest.csv != session.globals.csv {
                session.warn("the sealed CSV files are in the other dialect, and stay as they are");
            }
            let draft = Draft::new(out)?;
            draft.fill_from(&seal.0)?;
            draft.deliver()?;
            return if self.verify { Ok(()) } else { show(session, &seal.closing()?, out, "sealed ") };
        }
        let sealing = self.seal.then(|| Sealing {
            today: config.settings.today(),
            accepts_held: self.accept_held,
            accepts_shortfall: self.accept_shortfall,
        });
        let closing =
            session.at_desk("Closing", self.reckoning, |desk| desk.close(year, out, session.globals.csv, sealing))?;
        show(session, &closing, out, if self.seal { "sealed " } else { "" })
    }
}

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
                merge::valuations(&parts).and_then(|whole| session.show(&whole, &pages::valuation(&whole), &out.files))
            }
            Self::Closings { parts, out } => {
                show(session, &merge::closings(&parts, session.config()?, &out)?, &out, "")
            }
            Self::Covers { parts, out } => {
                let covers = merge::covers(&parts, NewFile::create(&out, Keeping::Output)?)?;
                session.say(&json!({ "covers": covers }), format!("Wrote {covers} covers to {}.", out.display()))
            }
        }
    }
}
