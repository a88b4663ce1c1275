//! A report from the JSON files of instances that each own some partitions.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::drawing::{Drawing, Filed, Part};
use super::inputs::Inputs;
use crate::config::Config;
use crate::filings::{Gathered, Kind, Sums, gains, transfer_values};
use crate::jobs::merge::{Lag, Read, ensure_whole, join};
use crate::system::files;

#[derive(Deserialize)]
struct PartFile<P> {
    report: Kind,
    part: Option<P>,
}

struct Parts<'a> {
    paths: &'a [PathBuf],
    config: &'a Config,
    lag: &'a mut Lag,
}

pub fn merge(paths: &[PathBuf], config: &Config, inputs: &Inputs, lag: &mut Lag) -> Result<Filed> {
    let kind = kind_of(paths)?;
    ensure!(inputs.claims.is_none() || kind == Kind::Gains, "--claims is for gains, and the parts are of {kind}");
    let mut drawing = Drawing::new(config, inputs);
    let parts = Parts { paths, config, lag };
    match kind {
        Kind::Gains => {
            let gathered = parts.join::<gains::Sums>()?;
            let claims = drawing.claims_of(gathered.ledger.year)?;
            drawing.gains(&gathered, claims)
        }
        Kind::Quarter => drawing.quarter(&parts.join()?),
        Kind::Notes => drawing.notes(&parts.join()?),
        Kind::PremiumIncreases => drawing.increases(&parts.join()?),
        Kind::Statistics => drawing.statistics(&parts.join()?),
        Kind::Trustee => {
            bail!("the trustee's report does not add up: each instance gives the whole company's triggers")
        }
        Kind::TransferValues => {
            let mut gathered = parts.join::<transfer_values::Sums>()?;
            gathered.sums.sort();
            drawing.transfer_values(&gathered)
        }
        Kind::Inbv => drawing.inbv(&parts.join()?),
    }
}

fn kind_of(paths: &[PathBuf]) -> Result<Kind> {
    let read = |path: &PathBuf| {
        let file = files::read_json::<PartFile<IgnoredAny>>(path);
        Ok(file.context("a part is the JSON file of `bestand report`")?.report)
    };
    let kinds = paths.iter().map(read).collect::<Result<Vec<_>>>()?;
    let &first = kinds.first().context("there is nothing to merge")?;
    if let Some(other) = kinds.iter().find(|&&kind| kind != first) {
        bail!("the parts do not fit together: one is the report {first} and another {other}");
    }
    Ok(first)
}

fn read_part<S: Sums>(path: &Path) -> Result<Part<Gathered<S>>> {
    let name = path.display();
    let file: PartFile<Part<Gathered<S>>> = files::read_json(path)?;
    let part = file.part.with_context(|| format!("{name} is the whole company's report, and no part"))?;
    let version = &part.program_version;
    ensure!(
        version == env!("CARGO_PKG_VERSION"),
        "{name} was written by release {version}; make it again with this one"
    );
    Ok(part)
}

impl Parts<'_> {
    fn join<S: Sums>(self) -> Result<Gathered<S>> {
        let parts = self.paths.iter().map(|path| read_part(path)).collect::<Result<Vec<_>>>()?;
        let read = |(path, part): (_, &Part<Gathered<S>>)| Read {
            part: PathBuf::as_path(path),
            partitions: part.gathered.ledger.provenance.partitions,
            stream_sequence: part.stream_sequence,
        };
        let reads: Vec<_> = self.paths.iter().zip(&parts).map(read).collect();
        let whole = join(parts.into_iter().map(|part| part.gathered).collect(), Gathered::merge)?;
        ensure_whole(&whole.ledger.provenance)?;
        ensure!(
            whole.ledger.provenance.configuration == self.config.digest,
            "the parts were made with another configuration than {}; for a sealed year, give --config \
             STORE/sealed/{}/config",
            self.config.files.folder().display(),
            whole.ledger.year
        );
        self.lag.check(reads.into_iter())?;
        Ok(whole)
    }
}
