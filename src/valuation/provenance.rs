//! What a figure was worked out from.

use serde::{Deserialize, Serialize};

use crate::base::partition::Partitions;
use crate::cover::Method;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Provenance {
    pub method: Method,
    /// How many events of the log were known; after a merge, the sum over the partitions.
    pub log_position: u64,
    pub partitions: Partitions,
    /// SHA-256 of the tariffs, tables and years.
    pub configuration: String,
}

impl Provenance {
    /// Joins that of another instance's partitions.
    pub fn merge(&mut self, other: &Self) -> Result<(), String> {
        if self.method != other.method {
            return Err(format!("one part uses the method {} and another {}", self.method, other.method));
        }
        if self.configuration != other.configuration {
            return Err("the parts were worked out with different configurations".to_owned());
        }
        let twice = |common| format!("the partitions {common} are in more than one part");
        self.partitions = self.partitions.join(other.partitions).map_err(twice)?;
        self.log_position += other.log_position;
        Ok(())
    }
}
