//! The opening balances whose `legacy_reserve` is too far from our reserve.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use crate::base::money::Cents;
use crate::base::names::{CoverId, PersonId};
use crate::valuation::{Mismatch, Tolerance};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LegacyDifference {
    pub person: PersonId,
    pub cover: CoverId,
    /// Theirs less ours.
    pub difference: Cents,
}

impl LegacyDifference {
    /// The names are empty then, so it still wins any tie that it had won.
    pub fn erase_names(&mut self) {
        self.person = PersonId::from("");
        self.cover = CoverId::from("");
    }

    pub fn has_names(&self) -> bool {
        !self.person.as_str().is_empty()
    }

    /// As the finding has it.
    pub fn whose(&self) -> String {
        if !self.has_names() {
            return "a person who has been erased".to_owned();
        }
        format!("person {}, cover {}", self.person, self.cover)
    }

    /// Lowest for the largest. The names decide a tie, so that the grouping of persons does not.
    fn rank(&self) -> impl Ord + '_ {
        (Reverse(self.difference.abs()), &self.person, &self.cover)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LegacyDifferences {
    pub count: u64,
    pub largest: Option<LegacyDifference>,
}

impl LegacyDifferences {
    /// More than rounding a premium to cents usually causes.
    pub const TOLERANCE: Cents = Tolerance::ROUNDING.reserve;

    pub fn is_too_far(mismatch: &Mismatch) -> bool {
        mismatch.difference.abs() > Self::TOLERANCE
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn enter(&mut self, Mismatch { person, cover, difference, .. }: Mismatch) {
        self.add(Self { count: 1, largest: Some(LegacyDifference { person, cover, difference }) });
    }

    pub(super) fn add(&mut self, other: Self) {
        self.count += other.count;
        let both = self.largest.take().into_iter().chain(other.largest);
        self.largest = both.min_by(|left, right| left.rank().cmp(&right.rank()));
    }
}
