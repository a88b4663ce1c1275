//! What earlier runs have booked for a run's persons, however those runs divided the partitions.

use std::cmp::Reverse;

use anyhow::{Context, Result};

use super::run::Run;
use crate::base::money::Cents;
use crate::base::partition::Partitions;
use crate::closing::Booked;
use crate::valuation::Holding;

pub struct Books {
    pub booked: Booked,
    pub covers: i64,
}

impl Books {
    /// Each partition stands as the latest run that had it left it. One that none had is booked already, as in a
    /// first run. Absent without an earlier run.
    pub fn before(run: &Run, earlier: &[Run]) -> Result<Option<Self>> {
        let mut latest_first: Vec<_> = earlier.iter().collect();
        latest_first.sort_by_key(|earlier| Reverse(earlier.day()));
        let Some(at) = latest_first.first().map(|latest| latest.day()) else { return Ok(None) };
        let mut open = run.partitions();
        let mut sum = Holding::default();
        let mut top_up = Cents::ZERO;
        for source in latest_first.into_iter().chain([run]) {
            let taken = open.common(source.partitions());
            sum += holding(source, taken)?;
            if taken.has_first_of(source.partitions()) && source.day() < run.day() {
                top_up += source.valuation.top_up;
            }
            open = open.without(taken);
        }
        Ok(Some(Self { booked: Booked { at, reserve: sum.reserve, top_up }, covers: sum.covers }))
    }
}

/// Of some of the run's partitions.
pub fn holding(run: &Run, partitions: Partitions) -> Result<Holding> {
    if partitions == Partitions::NONE {
        return Ok(Holding::default());
    }
    if partitions == run.partitions() {
        let total = &run.valuation.total;
        return Ok(Holding { covers: total.covers, reserve: total.reserve });
    }
    let by_partition = run.by_partition.as_ref().with_context(|| {
        format!(
            "the run of {} is from an earlier release, and does not say what the partitions {partitions} hold, so no \
             journal of theirs would add up; let this release make one night with the partitions {} first",
            run.day(),
            run.partitions()
        )
    })?;
    Ok(by_partition.of(partitions))
}
