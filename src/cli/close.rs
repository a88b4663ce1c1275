//! `close`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::args::Reckoning;
use super::parse;
use super::session::Session;
use crate::base::calendar::Year;
use crate::closing::Closing;
use crate::jobs::{Draft, Seal, SealedConfig, Sealing};
use crate::report::{Block, Document, pages};
use crate::store::{Absent, Folder};

#[derive(clap::Args)]
pub struct Close {
    /// The business year
    #[arg(value_parser = parse::year())]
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
    /// Seal although the direct credit is short of its statutory total, or the year declares no net_return
    #[arg(long, requires = "seal")]
    accept_shortfall: bool,
    /// Seal although the actuals contradict net_return, a legacy_reserve is off, or the seniors' pot is overdue
    #[arg(long, requires = "seal")]
    accept_findings: bool,
    /// Work a sealed year out again from the log, and compare the hashes
    #[arg(long, conflicts_with_all = ["method", "known_at", "recompute"])]
    verify: bool,
    /// Close a sealed year with today's events and configuration; the seal stays as it is
    #[arg(long)]
    recompute: bool,
    #[command(flatten)]
    reckoning: Reckoning,
}

impl Close {
    pub fn run(self, session: &Session) -> Result<()> {
        let config = session.config()?;
        let store = Folder::prepare(&session.globals.store, Absent::Refuse)?;
        let mut sealed_years = Seal::years(&store)?;
        sealed_years.retain(|sealed| *sealed <= self.year);
        for change in Seal::changes(&store, config, &sealed_years)? {
            session.warn(change);
        }
        if self.verify {
            self.verify_seal(session)?;
        }
        let Some(out) = &self.out else { return Ok(()) };
        ensure!(
            !lies_within(out, &store.sealed()),
            "{} lies among the store's sealed years; name another folder",
            out.display()
        );
        match Seal::find(&store, self.year)? {
            Some(seal) if !self.seal && !self.recompute => self.copy_sealed(session, &seal, out),
            _ => self.work_out(session, out),
        }
    }

    fn verify_seal(&self, session: &Session) -> Result<()> {
        let year = self.year;
        let verification = session.at_desk("Verifying", Reckoning::default(), |desk| desk.verify_seal(year))?;
        for name in &verification.laid_out_anew {
            session.warn(format_args!("this release writes {name} differently"));
        }
        if let Some(warning) = verification.warning() {
            session.warn(warning);
        }
        session.say(&verification, verification.sentence())?;
        verification.or_failure()
    }

    fn copy_sealed(&self, session: &Session, seal: &Seal, out: &Path) -> Result<()> {
        let sealed_method = seal.manifest().provenance.method;
        let is_same_method = self.reckoning.method.is_none_or(|method| method == sealed_method);
        ensure!(
            is_same_method && self.reckoning.known_at.is_none(),
            "{} is sealed, with the method {sealed_method}; add --recompute",
            self.year
        );
        if seal.manifest().presentation.csv != session.globals.csv {
            session.warn("the sealed CSV files are in the other dialect, and stay as they are");
        }
        if seal.manifest().presentation.language != session.language() {
            session.warn("the sealed page and workbook are in the other language, and stay as they are");
        }
        if seal.is_stripped {
            session.warn("an erasure has taken the year's per-cover file, which its manifest still names");
        }
        let draft = Draft::new(out)?;
        draft.fill_from(&seal.package)?;
        draft.deliver()?;
        if self.verify {
            // The verification was the result, and has been shown.
            return Ok(());
        }
        let whereabouts = whereabouts("sealed package", out);
        let document = match seal.read_config()? {
            SealedConfig::Loaded(config) => {
                pages::closing::summary(&seal.closing(&config)?).with(Block::Text(whereabouts))
            }
            SealedConfig::Refused(_) => Document::new(whereabouts, ""),
        };
        session.show(&seal.package.statements::<serde_json::Value>()?, &document, &[])
    }

    fn work_out(&self, session: &Session, out: &Path) -> Result<()> {
        let sealing = self.seal.then_some(Sealing {
            today: session.today()?,
            accepts_held: self.accept_held,
            accepts_shortfall: self.accept_shortfall,
            accepts_findings: self.accept_findings,
        });
        let closing = session.at_desk("Closing the year", self.reckoning, |desk| {
            desk.close(self.year, out, session.presentation(), sealing)
        })?;
        let what = if self.seal { "sealed package" } else { "package" };
        show_package(session, &closing, out, what)
    }
}

/// Follows links. `path` need not exist yet, and nothing lies within a folder that does not.
fn lies_within(path: &Path, folder: &Path) -> bool {
    let Ok(folder) = folder.canonicalize() else { return false };
    let mut existing = path.ancestors().filter_map(|ancestor| ancestor.canonicalize().ok());
    existing.any(|ancestor| ancestor.starts_with(&folder))
}

fn whereabouts(what: &str, folder: &Path) -> String {
    format!("The {what} is in {}; open closing.html.", folder.display())
}

pub fn show_package(session: &Session, closing: &Closing, folder: &Path, what: &str) -> Result<()> {
    let document = pages::closing::summary(closing).with(Block::Text(whereabouts(what, folder)));
    session.show(closing, &document, &[])
}
