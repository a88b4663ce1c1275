//! The figures that accounting gives for a year, by segment.

use std::collections::BTreeMap;

use super::forms::sheets;
use crate::base::money::Cents;
use crate::tariff::Segment;

/// The keys that are no input cell of a form as they stand.
const OTHER_KEYS: [&str; 8] = [
    "earned_premiums",
    "rfb_allocation",
    "direct_acquisition_group",
    "booked_premiums",
    "previous_earned_premiums",
    "equity",
    "investments_opening",
    "investments_closing",
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Actuals(BTreeMap<(Segment, &'static str), Cents>);

impl Actuals {
    pub fn keys() -> impl Iterator<Item = &'static str> {
        sheets::actual_keys().chain(OTHER_KEYS)
    }

    /// Fails if the forms have no open cell for it in that segment.
    pub fn set(&mut self, segment: Segment, key: &'static str, amount: Cents) -> Result<(), String> {
        if !amount.is_zero() && !OTHER_KEYS.contains(&key) && !sheets::takes(segment, key) {
            return Err(format!("the forms have no open cell for this in the segment {segment}"));
        }
        self.0.insert((segment, key), amount);
        Ok(())
    }

    pub fn has(&self, segment: Segment) -> bool {
        self.0.keys().any(|(given, _)| *given == segment)
    }

    pub fn get(&self, segment: Segment, key: &'static str) -> Option<Cents> {
        self.0.get(&(segment, key)).copied()
    }

    /// The sum over the segments, if any of them gives the key.
    pub fn total(&self, key: &str) -> Option<Cents> {
        self.0
            .iter()
            .filter(|((_, given), _)| *given == key)
            .map(|(_, amount)| *amount)
            .reduce(|sum, amount| sum + amount)
    }
}
