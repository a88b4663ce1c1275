//! Verifying a sealed year.

use anyhow::{Context, Result, ensure};
use serde::Serialize;

use super::close::{Drafted, Purpose};
use super::desk::{Desk, KnownAt, Starting};
use super::draft::Draft;
use super::package::{Manifest, RuleSet};
use super::seal::{Seal, SealedConfig};
use crate::base::calendar::Year;
use crate::closing::{Ledger, Movements};
use crate::cover::Item;

#[derive(Debug, Serialize)]
pub struct Verification {
    pub year: Year,
    pub log_position: u64,
    pub verified: bool,
    pub identical: Vec<String>,
    /// Another release may change the page, the workbook, or the ledger's twelfth place; the figures are in the CSV files.
    pub laid_out_anew: Vec<String>,
    pub different: Vec<String>,
    pub configuration_changes: Vec<String>,
    /// Those that the year was sealed under.
    pub rules: RuleSet,
    /// If they are earlier ones: what comes out differently under today's. That is no failure.
    pub corrections: Vec<String>,
    /// An erasure has taken its per-cover file and its events, so only the hashes of its files are checked.
    pub erased: bool,
}

/// A sealed year, worked out again.
enum Recomputed {
    Package {
        manifest: Manifest,
        ledger: Box<Ledger>,
    },
    /// Today's rules refuse what earlier ones sealed, for this cause.
    Impossible(String),
    Erased,
}

impl Verification {
    fn new(seal: &Seal, again: &Recomputed, configuration_changes: Vec<String>) -> Result<Self> {
        let sealed = seal.manifest();
        let mut verification = Self {
            year: sealed.year,
            log_position: sealed.provenance.log_position,
            verified: false,
            identical: Vec::new(),
            laid_out_anew: Vec::new(),
            different: Vec::new(),
            configuration_changes,
            rules: sealed.rules,
            corrections: Vec::new(),
            erased: seal.is_stripped,
        };
        let mut intact = Vec::new();
        for name in sealed.files.keys() {
            match seal.package.intact(name) {
                Ok(_) => intact.push(name.as_str()),
                Err(error) => verification.different.push(format!("{error:#}")),
            }
        }
        match again {
            Recomputed::Package { manifest, ledger } => {
                if sealed.rules.is_earlier() && verification.different.is_empty() {
                    verification.corrections = moved_figures(&seal.ledger()?, ledger);
                }
                verification.compare_files(&intact, sealed, manifest);
            }
            Recomputed::Impossible(cause) => {
                verification.corrections.push(format!("the year cannot be worked out as it was, since {cause}"));
            }
            Recomputed::Erased => {}
        }
        verification.verified = verification.different.is_empty();
        Ok(verification)
    }

    fn compare_files(&mut self, names: &[&str], sealed: &Manifest, again: &Manifest) {
        let is_other_release = sealed.program_version != again.program_version;
        let mut corrected = Vec::new();
        for &name in names {
            if again.files.get(name) == sealed.files.get(name) {
                self.identical.push(name.to_owned());
            } else if is_other_release && !name.ends_with(".csv") {
                self.laid_out_anew.push(name.to_owned());
            } else if sealed.rules.is_earlier() {
                corrected.push(name);
            } else {
                self.different.push(format!("{name} comes out differently from the log"));
            }
        }
        if !corrected.is_empty() {
            self.corrections.push(format!("files that come out differently: {}", corrected.join(", ")));
        }
    }

    pub fn sentence(&self) -> String {
        let seal = format!("{}, sealed at log position {}", self.year, self.log_position);
        let identical = self.identical.len();
        if self.verified && self.erased {
            return format!(
                "{seal}: its files are intact. An erasure has taken its covers, so it is not worked out again."
            );
        }
        if self.verified && !self.corrections.is_empty() {
            return format!(
                "{seal} under earlier rules: all files are intact, and {identical} come out byte for byte."
            );
        }
        format!("{seal}: {identical} files come out byte for byte, and {} do not.", self.different.len())
    }

    pub fn warning(&self) -> Option<String> {
        let year = self.year;
        (!self.corrections.is_empty()).then(|| {
            format!(
                "{year} was sealed under earlier rules, and today's give another result:\n  {}\n  \
                 The seal stays as it is. The first year after the seals shows the reserve's difference as \
                 prior_years, and `bestand close {year} --recompute --out DIR` gives today's files.",
                self.corrections.join("\n  ")
            )
        })
    }

    pub fn or_failure(&self) -> Result<()> {
        ensure!(self.verified, "the sealed year {} does not verify:\n  {}", self.year, self.different.join("\n  "));
        Ok(())
    }
}

fn moved_figures(sealed: &Ledger, today: &Ledger) -> Vec<String> {
    let closing_reserve = |ledger| Movements::of(ledger).total.items[Item::Closing];
    let sealed_reserve = closing_reserve(sealed);
    let mut moved = Vec::new();
    for (component, now) in closing_reserve(today).iter() {
        let then = sealed_reserve[component];
        if now != then {
            moved.push(format!("{component}: {now}, sealed as {then}, a difference of {}", now - then));
        }
    }
    for (what, now, then) in [("held events", today.held, sealed.held), ("covers", today.covers, sealed.covers)] {
        if now != then {
            moved.push(format!("{what}: {now}, sealed as {then}"));
        }
    }
    moved
}

impl Desk<'_> {
    /// Works a sealed year out again, from the log and the sealed configuration, and compares the hashes.
    pub fn verify_seal(self, year: Year) -> Result<Verification> {
        let folder = &self.store.folder;
        let seal = Seal::find(folder, year)?.with_context(|| format!("{year} is not sealed"))?;
        let again =
            self.recompute(&seal).with_context(|| format!("the sealed year {year} cannot be worked out again"))?;
        let configuration_changes = Seal::changes(folder, self.config, &[year])?;
        Verification::new(&seal, &again, configuration_changes)
    }

    /// With the seal's method and state of the log. Its configuration is still to be set.
    pub(super) fn as_sealed(self, seal: &Seal) -> Self {
        let sealed = &seal.manifest().provenance;
        Desk { method: sealed.method, known_at: Some(KnownAt::Position(sealed.log_position)), ..self }
    }

    /// A log that is too short or damaged is an error under any rules.
    fn recompute(self, seal: &Seal) -> Result<Recomputed> {
        let sealed = seal.manifest();
        let then = self.as_sealed(seal);
        let config = match seal.read_config()? {
            _ if seal.is_stripped => return Ok(Recomputed::Erased),
            SealedConfig::Loaded(config) => config,
            SealedConfig::Refused(faults) => {
                then.snapshot()?;
                return Ok(Recomputed::Impossible(format!("its configuration is refused: {faults}")));
            }
        };
        let scratch = Draft::in_store(&self.store.folder)?;
        let Drafted { draft, ledger, closing } = Desk { config: &config, starting: Starting::FromEvents, ..then }
            .draft(sealed.year, scratch, sealed.presentation.csv, Purpose::Verifying)?;
        let failures = closing.failures();
        if sealed.rules.is_earlier() && !failures.is_empty() {
            return Ok(Recomputed::Impossible(format!("it fails its own checks: {}", failures.join("; "))));
        }
        let manifest = draft.complete(&closing, &ledger, sealed.presentation)?.manifest;
        Ok(Recomputed::Package { manifest, ledger: Box::new(ledger) })
    }
}
