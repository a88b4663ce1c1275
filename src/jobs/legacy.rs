//! Which opening balances an earlier seal has covered, so that their `legacy_reserve` is a finding only once.

use anyhow::Result;

use super::desk::Desk;
use super::seal::{Seal, SealedConfig};
use crate::base::calendar::{Year, year_end};
use crate::base::names::PersonId;
use crate::cover::{History, Life};
use crate::store::Snapshot;
use crate::valuation::{Mismatch, compare_legacy_reserves};

impl Desk<'_> {
    /// Those of `mismatches` that no seal before `year` has covered.
    ///
    /// A seal covers the opening balances that it applied: not those that arrived later, or were held or reversed then.
    pub(super) fn not_yet_sealed(
        self,
        mut mismatches: Vec<Mismatch>,
        year: Year,
        snapshot: &Snapshot,
    ) -> Result<Vec<Mismatch>> {
        // Years are sealed in their order and the log only grows, so the latest seal has seen the most.
        let Some(seal) = Seal::latest_before(&self.store.folder, year)? else { return Ok(mismatches) };
        let sealed = seal.manifest();
        let last_day = year_end(sealed.year);
        if mismatches.iter().all(|mismatch| mismatch.effective > last_day) {
            return Ok(mismatches);
        }
        // Without its configuration, nothing shows that the seal applied any of them.
        let SealedConfig::Loaded(config) = seal.read_config()? else { return Ok(mismatches) };

        mismatches.sort_by(|left, right| left.person.cmp(&right.person));
        let find_covered = |places: &mut Vec<usize>, history: &History| {
            let candidates = places_of(&mismatches, &history.person);
            let applied =
                compare_legacy_reserves(&Life::new(history), last_day, &config.rules, sealed.provenance.method);
            places.extend(candidates.filter(|&place| applied.iter().any(|then| then.id == mismatches[place].id)));
        };
        let mut persons: Vec<_> = mismatches.iter().map(|mismatch| mismatch.person.as_str().into()).collect();
        persons.dedup();
        let mut is_covered = vec![false; mismatches.len()];
        let known_then = snapshot.rewound(sealed.provenance.log_position.min(snapshot.position()))?;
        known_then.walk_persons(&persons, self.progress, Vec::new, find_covered, |places| {
            for place in places {
                is_covered[place] = true;
            }
            Ok(())
        })?;
        let judged = mismatches.into_iter().zip(is_covered);
        Ok(judged.filter(|(_, is_covered)| !is_covered).map(|(mismatch, _)| mismatch).collect())
    }
}

fn places_of(sorted: &[Mismatch], person: &PersonId) -> std::ops::Range<usize> {
    let start = sorted.partition_point(|mismatch| mismatch.person < *person);
    let end = sorted.partition_point(|mismatch| mismatch.person <= *person);
    start..end
}
