//! A valuation's reserve by partition, from which instances can go on that divide the persons in another way.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

use super::covers::CoverRow;
use crate::base::partition::{Partition, Partitions};
use crate::cover::Balance;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Holding {
    pub covers: i64,
    #[serde(flatten)]
    pub reserve: Balance,
}

impl AddAssign for Holding {
    fn add_assign(&mut self, other: Self) {
        self.covers += other.covers;
        self.reserve += other.reserve;
    }
}

/// A partition without covers is not listed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct ByPartition(BTreeMap<Partition, Holding>);

impl ByPartition {
    pub fn add(&mut self, row: &CoverRow<'_>) {
        *self.0.entry(Partition::of(row.person)).or_default() += Holding { covers: 1, reserve: row.reserve };
    }

    pub fn merge(&mut self, other: &Self) {
        for (partition, holding) in &other.0 {
            *self.0.entry(*partition).or_default() += *holding;
        }
    }

    pub fn of(&self, partitions: Partitions) -> Holding {
        let mut sum = Holding::default();
        for holding in partitions.iter().filter_map(|partition| self.0.get(&partition)) {
            sum += *holding;
        }
        sum
    }
}
