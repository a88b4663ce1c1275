//! Whether per-cover files are the whole portfolio. A file cannot say so itself, so a part has a description beside it.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::cover_files::{Joined, join_rows};
use super::lag::Lag;
use super::results::whole_valuation;
use crate::base::partition::{COUNT, Partitions};
use crate::system::absence::exists;
use crate::system::files::{self, Keeping, NewFile};
use crate::system::hashing::hash_of;
use crate::valuation::Valuation;

/// A whole portfolio leaves partitions empty by chance, but hardly more often than this.
const UNLIKELY: f64 = 1e-6;

#[derive(Serialize, Deserialize)]
struct Description<V> {
    sha256: String,
    valuation: V,
}

fn description_of(covers: &Path) -> PathBuf {
    covers.with_added_extension("part.json")
}

/// A file with all partitions needs none.
pub fn describe_covers(covers: &Path, valuation: &Valuation) -> Result<()> {
    if valuation.provenance.partitions == Partitions::ALL {
        return Ok(());
    }
    let description = Description { sha256: hash_of(covers)?, valuation };
    files::write_json(&description_of(covers), &description, Keeping::Output)
}

/// Returns the number of rows.
pub fn covers(paths: &[PathBuf], mut out: NewFile, lag: &mut Lag) -> Result<u64> {
    let described = paths.iter().map(|path| described(path)).collect::<Result<Vec<_>>>()?;
    let joined = join_rows(paths, &mut out)?;
    match described.into_iter().collect::<Option<Vec<_>>>() {
        Some(valuations) => drop(whole_valuation(paths, valuations, lag)?),
        None => {
            ensure_plausible(&joined)?;
            let warning = "not every file has its FILE.part.json beside it, so nothing shows that they are of one day \
                           and configuration, and had caught up";
            lag.warnings.push(warning.to_owned());
        }
    }
    out.finish()?;
    Ok(joined.covers)
}

fn described(covers: &Path) -> Result<Option<Valuation>> {
    let path = description_of(covers);
    if !exists(&path)? {
        return Ok(None);
    }
    let Description { sha256, valuation } = files::read_json(&path)?;
    ensure!(
        hash_of(covers)? == sha256,
        "{} is not the file that {} describes; copy both again",
        covers.display(),
        path.display()
    );
    Ok(Some(valuation))
}

/// Persons spread evenly over the partitions.
fn ensure_plausible(joined: &Joined) -> Result<()> {
    let empty = joined.partitions.missing();
    ensure!(
        chance_of_empty(empty.iter().count(), joined.persons) > UNLIKELY,
        "no part has the partitions {empty}: none of the {} persons is in them",
        joined.persons
    );
    Ok(())
}

/// A bound on the chance that some so many partitions get none of the persons.
fn chance_of_empty(empty: usize, persons: u64) -> f64 {
    let all = f64::from(COUNT);
    let choices: f64 = (0..empty).map(|chosen| (all - chosen as f64) / (chosen as f64 + 1.0)).product();
    choices * (1.0 - empty as f64 / all).powf(persons as f64)
}

#[test]
fn half_a_portfolio_is_unlikely_and_a_small_whole_one_is_not() {
    assert!(chance_of_empty(32, 100) < UNLIKELY && chance_of_empty(1, 2000) < UNLIKELY);
    for (empty, persons) in [(0, 1_000_000), (1, 300), (20, 100), (63, 1), (64, 0)] {
        assert!(chance_of_empty(empty, persons) > UNLIKELY, "{empty} of {persons}");
    }
}
