//! What became of the events that were offered to the store.

use serde::Serialize;

use crate::input::Problem;
use crate::store::Outcome;

#[derive(Debug, Default, Serialize)]
pub struct Counts {
    pub stored: u64,
    pub duplicates: u64,
    pub refused: u64,
    /// Of persons whom other instances own.
    pub foreign: u64,
    /// Of persons who have been erased.
    #[serde(skip_serializing_if = "is_zero")]
    pub erased: u64,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl Counts {
    /// Counts an outcome. Of a refusal it hands back the problem instead, and the caller counts it.
    pub fn note(&mut self, outcome: Outcome) -> Option<Problem> {
        match outcome {
            Outcome::Stored => self.stored += 1,
            Outcome::Duplicate => self.duplicates += 1,
            Outcome::Foreign => self.foreign += 1,
            Outcome::Erased => self.erased += 1,
            Outcome::Refused(problem) => return Some(problem),
        }
        None
    }

    pub fn add(&mut self, other: &Self) {
        self.stored += other.stored;
        self.duplicates += other.duplicates;
        self.refused += other.refused;
        self.foreign += other.foreign;
        self.erased += other.erased;
    }
}
